#include "image/loader.h"

#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <string.h>

#include "common/program.h"

const void *module_load(const struct module_place *place, struct error *error)
{
	char path[PATH_MAX], built[PATH_MAX], moved[PATH_MAX];
	const char *const *version;
	void *handle;

	snprintf(built, sizeof(built), "../%s/%s", place->build_folder, place->file);
	snprintf(moved, sizeof(moved), "../" MODULE_DIR "/%s", place->file);
	/* The build tree, an installed tree that may have been moved, then the install path. */
	if (!find_near_program(path, built) && !find_near_program(path, moved))
		snprintf(path, sizeof(path), "%s/%s", MODULE_PATH, place->file);
	handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
	version = handle ? (const char *const *)dlsym(handle, place->symbol) : NULL;
	if (!version)
		error_format(error, "cannot load %s: %s", place->purpose, dlerror());
	else if (strcmp(*version, OLEDD_VERSION) != 0)
		error_format(error, "%s is from version %s, not " OLEDD_VERSION ": reinstall oledd",
		             path, *version);
	else
		return (const void *)version;
	return NULL;
}

const struct image_module *image_module_load(struct error *error)
{
	static const struct module_place place = {"image", "oled-image.so", "oled_image_module",
	                                          "image support"};
	static const struct image_module *loaded;

	if (!loaded)
		loaded = module_load(&place, error);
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
