/* Preloaded by a test: no name lookup ever ends, and none reaches a resolver. */

#include <netdb.h>
#include <unistd.h>

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int getaddrinfo(const char *name, const char *service, const struct addrinfo *hints,
                struct addrinfo **found)
{
	for (;;)
		pause();
}
