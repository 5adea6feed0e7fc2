#include "pages/draw/image_decoder.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/hash.h"
#include "image/loader.h"
#include "pages/sources/watch.h"

#define TIME_LIMIT (IMAGE_MAX_SVG_SECONDS + 10)

static void discard(struct decoded_image **image)
{
	if (*image)
		munmap(*image, (*image)->size);
	*image = NULL;
}

static void end_child(struct image_decoder *decoder)
{
	decoder->child_end = sd_event_source_disable_unref(decoder->child_end);
	if (decoder->child > 0) {
		kill(-decoder->child, SIGKILL);
		kill(decoder->child, SIGKILL);
		waitpid(decoder->child, NULL, 0);
	}
	decoder->child = 0;
}

void image_decoder_finish(struct image_decoder *decoder)
{
	end_child(decoder);
	discard(&decoder->result);
	discard(&decoder->pending);
	file_watch_destroy(decoder->watch);
	download_get(decoder->download, NULL, NULL, NULL, NULL);
}

const char *image_decoder_failure(const struct image_decoder *decoder)
{
	if (decoder->download && *decoder->download->error.message)
		return decoder->download->error.message;
	return decoder->result && !decoder->result->done ? decoder->result->error.message : NULL;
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
                                const struct image_request *request, struct decoded_image *result)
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
		result->width = image.rect.width;
		result->height = image.rect.height;
		memcpy(result->rgba, image.frames->rgba,
		       (size_t)result->width * result->height * 4);
		result->done = true;
	}
	_exit(0);
}

static void take_result(struct image_decoder *decoder)
{
	end_child(decoder);
	discard(&decoder->result);
	decoder->result = decoder->pending;
	decoder->pending = NULL;
	decoder->serial++;
}

static int on_child_end(sd_event_source *source, int fd, uint32_t events, void *data)
{
	struct image_decoder *decoder = data;

	take_result(decoder);
	decoder->changed(decoder->data);
	return 0;
}

static int start_child(struct image_decoder *decoder, const char *path, const struct value *value,
                       const struct image_request *request)
{
	size_t size = sizeof(struct decoded_image) + (size_t)request->width * request->height * 4;
	void *shared = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	int ends[2], r;

	if (shared == MAP_FAILED)
		return -ENOMEM;
	decoder->pending = shared;
	decoder->pending->size = size;
	error_format(&decoder->pending->error, "the image could not be decoded within %d seconds",
	             TIME_LIMIT);
	if (pipe2(ends, O_CLOEXEC) < 0)
		return -errno;
	decoder->child = fork();
	if (decoder->child == 0)
		run_child(ends[1], path, value, request, decoder->pending);
	r = decoder->child < 0 ? -errno
	                       : sd_event_add_io(decoder->event, &decoder->child_end, ends[0],
	                                         EPOLLIN, on_child_end, decoder);
	close(ends[1]);
	if (r < 0)
		close(ends[0]);
	else
		sd_event_source_set_io_fd_own(decoder->child_end, true);
	return r;
}

static void on_file_change(void *data)
{
	struct image_decoder *decoder = data;

	decoder->rewritten = true;
	decoder->changed(decoder->data);
}

static void watch_file(struct image_decoder *decoder, const char *path)
{
	if (hash_text(0, path) == decoder->watched)
		return;
	file_watch_destroy(decoder->watch);
	decoder->watched = hash_text(0, path);
	decoder->watch =
		path ? file_watch_create(decoder->event, path, NULL, on_file_change, decoder)
		     : NULL;
}

static void decode(struct image_decoder *decoder, const char *path, const struct value *value,
                   const struct image_request *request)
{
	uint64_t shape = hash_bytes(0, request, offsetof(struct image_request, still));
	uint64_t key = path ? hash_text(shape, path)
	                    : hash_bytes(shape, &value->serial, sizeof(value->serial));
	int r;

	/* A file that is written faster than it is decoded still gets shown. */
	if (key == decoder->requested && (!decoder->rewritten || decoder->child))
		return;
	end_child(decoder);
	discard(&decoder->pending);
	if (shape != decoder->shape || (decoder->drops_old && key != decoder->requested)) {
		discard(&decoder->result);
		decoder->serial++;
	}
	decoder->requested = key;
	decoder->shape = shape;
	decoder->rewritten = false;
	watch_file(decoder, path);
	r = start_child(decoder, path, value, request);
	if (r < 0 && decoder->pending)
		error_format(&decoder->pending->error, "cannot decode: %s", strerror(-r));
	if (r < 0)
		take_result(decoder);
}

void image_decoder_request(struct image_decoder *decoder, const char *folder, const char *name,
                           const struct value *value, const struct image_request *request)
{
	bool is_url = value->type != VALUE_DATA && http_is_url(name);
	char *path;

	decoder->download = download_get(decoder->download, is_url ? name : NULL, decoder->event,
	                                 decoder->changed, decoder->data);
	if (decoder->download)
		value = &decoder->download->contents;
	if (value->type == VALUE_DATA) {
		decode(decoder, NULL, value, request);
	} else if (is_url && decoder->requested) {
		/* The last picture would belong to another song. */
		discard(&decoder->pending);
		take_result(decoder);
		decoder->requested = 0;
	} else if (!is_url && asprintf(&path, "%s%s%s", *name == '/' ? "" : folder,
	                               *name == '/' ? "" : "/", name) >= 0) {
		decode(decoder, path, value, request);
		free(path);
	}
}
