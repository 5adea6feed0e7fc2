#pragma once

/* The default route, from netlink. No packet is sent. */

#include <net/if.h>
#include <netinet/in.h>

struct default_route {
	char address[INET6_ADDRSTRLEN]; /* both empty if there is none */
	char interface[IF_NAMESIZE];
};

/* The one with the lowest metric whose link is up; IPv6 only if IPv4 has none. With no default
 * route from a real address, the best address of a link that is up stands in. It may wait for a
 * network driver. */
void route_find(struct default_route *route);

/* A socket that becomes readable when the answer may have changed. */
int route_watch(void);
