#pragma once

/* FNV-1a. */

#include <stdint.h>
#include <string.h>

#define HASH32_START UINT32_C(2166136261)

static inline uint64_t hash_with_prime(uint64_t hash, uint64_t prime, const void *data, size_t size)
{
	for (const uint8_t *byte = data; size--; byte++)
		/* NOLINTNEXTLINE(clang-analyzer-core.Undefined*): it misreads ints as bytes */
		hash = (hash ^ *byte) * prime;
	return hash;
}

/* For checksums that are stored or sent. The first call takes HASH32_START. */
static inline uint32_t hash32_bytes(uint32_t hash, const void *data, size_t size)
{
	return (uint32_t)hash_with_prime(hash, 16777619, data, size);
}

/* For noticing a change. The first call takes 0. */
static inline uint64_t hash_bytes(uint64_t hash, const void *data, size_t size)
{
	return hash_with_prime(hash ^ UINT64_C(14695981039346656037), UINT64_C(1099511628211), data,
	                       size);
}

/* The terminator counts. NULL changes nothing. */
static inline uint64_t hash_text(uint64_t hash, const char *text)
{
	return text ? hash_bytes(hash, text, strlen(text) + 1) : hash;
}
