#include "pages/widgets/picture.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "image/loader.h"
#include "pages/sources/watch.h"
#include "pages/widgets/surface.h"

#define TIME_LIMIT (IMAGE_MAX_SVG_SECONDS + 10)

/* In memory that is shared with the child. */
struct decoded {
	bool done;
	struct error error;
	struct oled_rect rect;
	uint8_t rgba[];
};

struct decoding {
	struct decoded *result;
	size_t size;
};

struct picture {
	sd_event *event;
	void (*changed)(void *data);
	void *data;
	uint64_t requested, shape, serial;
	struct file_watch *watch;
	char *path;
	bool rewritten;

	struct decoding shown, pending;
	pid_t child;
	sd_event_source *child_end;
};

static void decoding_finish(struct decoding *decoding)
{
	if (decoding->result)
		munmap(decoding->result, decoding->size);
	*decoding = (struct decoding){0};
}

static void end_child(struct picture *picture)
{
	picture->child_end = sd_event_source_disable_unref(picture->child_end);
	if (picture->child > 0) {
		kill(-picture->child, SIGKILL);
		kill(picture->child, SIGKILL);
		waitpid(picture->child, NULL, 0);
	}
	picture->child = 0;
}

struct picture *picture_create(sd_event *event, void (*changed)(void *data), void *data)
{
	struct picture *picture = malloc(sizeof(*picture));

	if (picture)
		*picture = (struct picture){event, changed, data};
	return picture;
}

void picture_destroy(struct picture *picture)
{
	if (!picture)
		return;
	end_child(picture);
	decoding_finish(&picture->shown);
	decoding_finish(&picture->pending);
	file_watch_destroy(picture->watch);
	free(picture->path);
	free(picture);
}

static int decode_file(const char *path, const struct image_request *request, struct image *image,
                       struct error *error)
{
	const struct image_module *module = image_module_load(error);
	FILE *file = module ? fopen(path, "rbe") : NULL;
	int r;

	if (!module)
		return -ENOENT;
	if (!file)
		return error_set(error, -EIO, "%s: %s", path, strerror(errno));
	r = module->decode(file, request, image, error);
	fclose(file);
	return r < 0 ? error_set(error, r, "%s: %s", path, error->message) : 0;
}

/* The parent sees the end when `keep` closes. */
static _Noreturn void run_child(int keep, const char *path, const struct value *value,
                                const struct image_request *request, struct decoded *result)
{
	struct image image = {0};
	sigset_t none;
	int r;

	setpgid(0, 0);
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	alarm(TIME_LIMIT);
	dup2(keep, STDERR_FILENO + 1);
	closefrom(STDERR_FILENO + 2);
	r = path ? decode_file(path, request, &image, &result->error)
	         : image_decode_memory(value->data, value->size, request, &image, &result->error);
	if (r >= 0 && image.count) {
		result->rect = image.rect;
		memcpy(result->rgba, image.frames->rgba,
		       (size_t)image.rect.width * image.rect.height * 4);
		result->done = true;
	}
	_exit(0);
}

static void take_result(struct picture *picture)
{
	end_child(picture);
	decoding_finish(&picture->shown);
	picture->shown = picture->pending;
	picture->pending = (struct decoding){0};
	picture->serial++;
}

static int on_child_end(sd_event_source *source, int fd, uint32_t events, void *data)
{
	struct picture *picture = data;

	take_result(picture);
	picture->changed(picture->data);
	return 0;
}

static int start_child(struct picture *picture, const char *path, const struct value *value,
                       const struct image_request *request)
{
	struct decoding *pending = &picture->pending;
	size_t size = sizeof(struct decoded) + (size_t)request->width * request->height * 4;
	void *shared = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	int ends[2], r;

	if (shared == MAP_FAILED)
		return -ENOMEM;
	*pending = (struct decoding){shared, size};
	error_format(&pending->result->error, "the image could not be decoded within %d seconds",
	             TIME_LIMIT);
	if (pipe2(ends, O_CLOEXEC) < 0)
		return -errno;
	picture->child = fork();
	if (picture->child == 0)
		run_child(ends[1], path, value, request, pending->result);
	r = picture->child < 0 ? -errno
	                       : sd_event_add_io(picture->event, &picture->child_end, ends[0],
	                                         EPOLLIN, on_child_end, picture);
	close(ends[1]);
	if (r < 0)
		close(ends[0]);
	else
		sd_event_source_set_io_fd_own(picture->child_end, true);
	return r;
}

static void on_file_change(void *data)
{
	struct picture *picture = data;

	picture->rewritten = true;
	picture->changed(picture->data);
}

static void watch_file(struct picture *picture, const char *path)
{
	if (path && picture->path && strcmp(path, picture->path) == 0)
		return;
	file_watch_destroy(picture->watch);
	free(picture->path);
	picture->path = path ? strdup(path) : NULL;
	picture->watch =
		path ? file_watch_create(picture->event, path, NULL, on_file_change, picture)
		     : NULL;
}

void picture_request(struct picture *picture, const char *path, const struct value *value,
                     const struct image_request *request)
{
	uint64_t shape = hash_bytes(0, request, offsetof(struct image_request, still));
	uint64_t key = path ? hash_text(shape, path)
	                    : hash_bytes(shape, &value->serial, sizeof(value->serial));
	int r;

	/* A file that is written faster than it is decoded still gets shown. */
	if (key == picture->requested && (!picture->rewritten || picture->child))
		return;
	end_child(picture);
	decoding_finish(&picture->pending);
	if (shape != picture->shape) {
		decoding_finish(&picture->shown);
		picture->serial++;
	}
	picture->requested = key;
	picture->shape = shape;
	picture->rewritten = false;
	watch_file(picture, path);
	r = start_child(picture, path, value, request);
	if (r < 0 && picture->pending.result)
		error_format(&picture->pending.result->error, "cannot decode: %s", strerror(-r));
	if (r < 0)
		take_result(picture);
}

struct picture_state picture_get(const struct picture *picture)
{
	const struct decoded *result = picture->shown.result;
	struct picture_state state = {.busy = picture->child > 0, .serial = picture->serial};

	if (result && result->done) {
		state.rgba = result->rgba;
		state.rect = result->rect;
	} else if (result) {
		state.error = result->error.message;
	}
	return state;
}
