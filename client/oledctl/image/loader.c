#include "image/loader.h"

#include <dlfcn.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "files.h"

const struct image_module *image_module_load(struct error *error)
{
	static const struct image_module *loaded;
	const struct image_module *module;
	char path[PATH_MAX];
	void *handle;

	if (loaded)
		return loaded;
	/* The build tree, an installed tree that may have been moved, and where it was meant to be.
	 */
	if (!file_near_program(path, IMAGE_MODULE_NAME) &&
	    !file_near_program(path, "../" IMAGE_MODULE_DIR "/" IMAGE_MODULE_NAME))
		snprintf(path, sizeof(path), "%s", IMAGE_MODULE_PATH);
	handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
	module = handle ? dlsym(handle, "oledctl_image_module") : NULL;
	if (!module)
		error_format(error, "cannot load image support: %s", dlerror());
	else if (strcmp(module->version, OLEDD_VERSION) != 0)
		error_format(error, "%s is from version %s, not " OLEDD_VERSION ": reinstall oledd",
		             path, module->version);
	else
		loaded = module;
	return loaded;
}

int image_load(const char *path, const struct image_request *request, struct image *image,
               struct error *error)
{
	const struct image_module *module = image_module_load(error);
	FILE *file;
	int fd, r;

	if (!module)
		return -ENOENT;
	fd = file_open_input(path, error);
	if (fd < 0)
		return fd;
	file = fdopen(fd, "rb");
	if (!file) {
		close(fd);
		return error_set(error, -ENOMEM, "out of memory");
	}
	r = module->decode(file, request, image, error);
	fclose(file);
	if (r < 0)
		return error_set(error, r, "%.200s: %s", file_input_name(path), error->message);
	return 0;
}
