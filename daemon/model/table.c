#include "model/table.h"

#include "common/macros.h"

const struct model *model_at(size_t index)
{
	static const struct model *const parts[] = {newhaven_models, mono_models, gray_models,
	                                            color_models, lcd_models};

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++)
		for (const struct model *model = parts[i]; model->name; model++)
			if (index-- == 0)
				return model;
	return NULL;
}
