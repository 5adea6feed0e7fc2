#include "image/loader.h"

#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <string.h>

#include "common/program.h"

#define MODULE_FILE "/oled-image.so"

const struct image_module *image_module_load(struct error *error)
{
	static const struct image_module *loaded;
	const struct image_module *module;
	char path[PATH_MAX];
	void *handle;

	if (loaded)
		return loaded;
	/* The build tree, an installed tree that may have been moved, then the install path. */
	if (!find_near_program(path, "../image" MODULE_FILE) &&
	    !find_near_program(path, "../" MODULE_DIR MODULE_FILE))
		snprintf(path, sizeof(path), "%s", MODULE_PATH MODULE_FILE);
	handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
	module = handle ? dlsym(handle, "oled_image_module") : NULL;
	if (!module)
		error_format(error, "cannot load image support: %s", dlerror());
	else if (strcmp(module->version, OLEDD_VERSION) != 0)
		error_format(error, "%s is from version %s, not " OLEDD_VERSION ": reinstall oledd",
		             path, module->version);
	else
		loaded = module;
	return loaded;
}

int image_decode_memory(const void *data, size_t size, const struct image_request *request,
                        struct image *image, struct error *error)
{
	const struct image_module *module = image_module_load(error);
	FILE *file;
	int r;

	*image = (struct image){0};
	if (!module)
		return -ENOENT;
	file = fmemopen(size ? (void *)data : "", size, "rb");
	if (!file)
		return error_set(error, -ENOMEM, "out of memory");
	r = module->decode(file, request, image, error);
	fclose(file);
	return r;
}
