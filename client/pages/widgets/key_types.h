#pragma once

/* The types of key that only page files have, each with its field. */

#include "common/key.h"
#include "pages/expression/link.h"

extern const struct key_type key_text;     /* struct template, which may be empty */
extern const struct key_type key_template; /* struct template */
extern const struct key_type key_names;    /* struct template, with a name in it */
extern const struct key_type key_number;   /* struct template: a number, or names */
extern const struct key_type key_number_or_auto;
extern const struct key_type key_count;     /* struct template: a whole number, or names */
extern const struct key_type key_condition; /* struct condition */
extern const struct key_type key_length;    /* struct length */

/* Whether the field is a template or a condition. */
bool key_holds_names(const struct key *key);

/* Of the values that the target's templates and conditions read. */
uint64_t keys_hash(const struct key *keys, const void *target, const struct lookup *lookup,
                   uint64_t hash);

/* Visits the names in the target's templates and conditions. */
void keys_visit_names(const struct key *keys, const void *target,
                      const struct name_visitor *visitor);

void keys_link(const struct key *keys, const void *target, const struct scope *scope);
