#include "pages/sources/system/route.h"

#include <arpa/inet.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "pages/sources/system/links.h"

#define DEFAULT_ROUTES_MAX 16

struct route_entry {
	uint32_t interface, metric;
	char source[INET6_ADDRSTRLEN];
};

struct route_list {
	int family; /* to keep its default routes; 0 to keep any route */
	struct route_entry entries[DEFAULT_ROUTES_MAX];
	int count;
};

struct route_request {
	struct nlmsghdr header;
	struct rtmsg route;
	char attributes[64];
};

static void add_attribute(struct route_request *request, int type, const void *data, size_t size)
{
	struct rtattr attribute = {.rta_len = RTA_LENGTH(size), .rta_type = type};
	char *end = (char *)request + request->header.nlmsg_len;

	memcpy(mempcpy(end, &attribute, sizeof(attribute)), data, size);
	request->header.nlmsg_len += RTA_SPACE(size);
}

/* The main table alone, so that a VPN's rules do not hide the address on the local network. */
static bool is_default(const struct rtmsg *route, int family)
{
	return route->rtm_family == family && route->rtm_dst_len == 0 &&
	       route->rtm_table == RT_TABLE_MAIN && route->rtm_type == RTN_UNICAST &&
	       !(route->rtm_flags & (RTNH_F_DEAD | RTNH_F_LINKDOWN));
}

static void take_route(struct nlmsghdr *message, void *data)
{
	struct rtmsg *route = NLMSG_DATA(message);
	const uint32_t *interface = netlink_find(message, sizeof(*route), RTA_OIF, NULL);
	const uint32_t *metric = netlink_find(message, sizeof(*route), RTA_PRIORITY, NULL);
	const void *source = netlink_find(message, sizeof(*route), RTA_PREFSRC, NULL);
	struct route_entry entry = {interface ? *interface : 0, metric ? *metric : 0};
	struct route_list *list = data;

	if (source)
		inet_ntop(route->rtm_family, source, entry.source, sizeof(entry.source));
	if (list->count < DEFAULT_ROUTES_MAX && (!list->family || is_default(route, list->family)))
		list->entries[list->count++] = entry;
}

static struct route_request request_routes(int family, int flags)
{
	return (struct route_request){
		{NLMSG_LENGTH(sizeof(struct rtmsg)), RTM_GETROUTE, NLM_F_REQUEST | flags},
		{.rtm_family = family},
	};
}

/* The kernel knows which address it would use. These two are for documentation. */
static struct route_entry find_source(int fd, int family, uint32_t interface)
{
	size_t size = family == AF_INET ? sizeof(struct in_addr) : sizeof(struct in6_addr);
	struct route_request request = request_routes(family, 0);
	struct route_list answer = {0};
	struct in6_addr far;

	inet_pton(family, family == AF_INET ? "203.0.113.254" : "2001:db8:ffff::1", &far);
	request.route.rtm_dst_len = size * 8;
	add_attribute(&request, RTA_DST, &far, size);
	add_attribute(&request, RTA_OIF, &interface, sizeof(interface));
	netlink_ask(fd, &request.header, take_route, &answer);
	return answer.entries[0];
}

/* A link with no lease gets an address of its own making, and often a default route too. */
static const struct link *usable_link(const struct links *links, const struct route_entry *entry)
{
	if (!entry->source[0] || strncmp(entry->source, "169.254.", 8) == 0 ||
	    strncmp(entry->source, "fe80:", 5) == 0)
		return NULL;
	for (size_t i = 0; i < links->count; i++)
		if (links->items[i].index == entry->interface &&
		    link_is_up(links, &links->items[i]))
			return &links->items[i];
	return NULL;
}

static bool find_in_family(int fd, int family, const struct links *links,
                           struct default_route *route)
{
	struct route_request request = request_routes(family, NLM_F_DUMP);
	struct route_list routes = {family};
	uint64_t best = UINT64_MAX;

	netlink_ask(fd, &request.header, take_route, &routes);
	for (int i = 0; i < routes.count; i++) {
		struct route_entry entry = routes.entries[i];
		const struct link *link;

		if (entry.metric >= best)
			continue;
		if (!entry.source[0] || !entry.interface)
			entry = find_source(fd, family, entry.interface);
		link = usable_link(links, &entry);
		if (!link)
			continue;
		memcpy(route->interface, link->name, IF_NAMESIZE);
		best = routes.entries[i].metric;
		memcpy(route->address, entry.source, sizeof(route->address));
	}
	return best != UINT64_MAX;
}

static void find_without_gateway(const struct links *links, struct default_route *route)
{
	enum address_rank best = ADDRESS_NONE;

	for (size_t i = 0; i < links->count; i++) {
		const struct link *link = &links->items[i];
		char address[INET6_ADDRSTRLEN];
		enum address_rank rank = link_address(links, link, true, address);

		if (rank <= best || link->flags & IFF_POINTOPOINT || !link_is_up(links, link) ||
		    link_is_internal(links, link))
			continue;
		best = rank;
		memcpy(route->address, address, sizeof(address));
		memcpy(route->interface, link->name, IF_NAMESIZE);
	}
}

void route_find(struct default_route *route)
{
	int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE);
	struct links links;

	*route = (struct default_route){0};
	if (fd < 0)
		return;
	links_read(&links);
	if (!find_in_family(fd, AF_INET, &links, route) &&
	    !find_in_family(fd, AF_INET6, &links, route))
		find_without_gateway(&links, route);
	links_finish(&links);
	close(fd);
}

int route_watch(void)
{
	struct sockaddr_nl groups = {
		.nl_family = AF_NETLINK,
		.nl_groups = RTMGRP_LINK | RTMGRP_IPV4_IFADDR | RTMGRP_IPV4_ROUTE |
	                     RTMGRP_IPV6_IFADDR | RTMGRP_IPV6_ROUTE,
	};
	int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC | SOCK_NONBLOCK, NETLINK_ROUTE), r;

	if (fd >= 0 && bind(fd, (struct sockaddr *)&groups, sizeof(groups)) == 0)
		return fd;
	r = -errno;
	if (fd >= 0)
		close(fd);
	return r;
}
