#include "pages/sources/system/route.h"

#include <arpa/inet.h>
#include <errno.h>
#include <ifaddrs.h>
#include <linux/if_link.h>
#include <linux/rtnetlink.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/macros.h"

#define SELF_ASSIGNED "169.254."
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

/* What a link is connected to. Ports that lead to containers or virtual machines are not counted.
 */
struct link_ports {
	uint32_t index;
	bool is_bridge, is_virtual;
	int ports, running_ports;
};

struct route_request {
	struct nlmsghdr header;
	struct rtmsg route;
	char attributes[64];
};

static bool starts_with(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* Calls `take` for the one message of an answer, or for each of a dump. */
static void ask(int fd, const struct nlmsghdr *request,
                void (*take)(struct nlmsghdr *message, void *data), void *data)
{
	_Alignas(struct nlmsghdr) char buffer[32768];
	ssize_t left;

	if (send(fd, request, request->nlmsg_len, 0) < 0)
		return;
	while ((left = recv(fd, buffer, sizeof(buffer), 0)) > 0) {
		for (struct nlmsghdr *at = (void *)buffer; NLMSG_OK(at, (size_t)left);
		     at = NLMSG_NEXT(at, left)) {
			if (at->nlmsg_type < NLMSG_MIN_TYPE)
				return;
			take(at, data);
			if (!(request->nlmsg_flags & NLM_F_DUMP))
				return;
		}
	}
}

static void *find_attribute(struct rtattr *at, int size, int type, int *found_size)
{
	for (; RTA_OK(at, size); at = RTA_NEXT(at, size)) {
		if ((at->rta_type & NLA_TYPE_MASK) == type) {
			if (found_size)
				*found_size = RTA_PAYLOAD(at);
			return RTA_DATA(at);
		}
	}
	return NULL;
}

/* Taps, tunnels and links that lead nowhere. */
static bool is_virtual(const char *kind)
{
	return strcmp(kind, "tun") == 0 || strcmp(kind, "dummy") == 0 ||
	       strcmp(kind, "vxlan") == 0 || strcmp(kind, "geneve") == 0;
}

/* A virtual machine is behind a tap, and a container behind a veth. Inside a container, the veth
 * that leads out of it is named like a real port. */
static bool leads_to_guest(const char *kind, const char *name, bool has_peer_elsewhere)
{
	if (strcmp(kind, "veth") == 0)
		return starts_with(name, "veth") ||
		       (has_peer_elsewhere && !starts_with(name, "eth"));
	return is_virtual(kind);
}

static void take_link(struct nlmsghdr *message, void *data)
{
	struct ifinfomsg *link = NLMSG_DATA(message);
	struct rtattr *first = IFLA_RTA(link);
	int size = IFLA_PAYLOAD(message), info_size = 0;
	struct rtattr *info = find_attribute(first, size, IFLA_LINKINFO, &info_size);
	const char *kind = info ? find_attribute(info, info_size, IFLA_INFO_KIND, NULL) : NULL;
	const char *name = find_attribute(first, size, IFLA_IFNAME, NULL);
	const uint32_t *master = find_attribute(first, size, IFLA_MASTER, NULL);
	struct link_ports *found = data;

	if ((uint32_t)link->ifi_index == found->index && kind) {
		found->is_bridge = strcmp(kind, "bridge") == 0;
		found->is_virtual = is_virtual(kind);
	}
	if (!master || *master != found->index ||
	    leads_to_guest(kind ?: "", name ?: "",
	                   find_attribute(first, size, IFLA_LINK_NETNSID, NULL)))
		return;
	found->ports++;
	found->running_ports += !!(link->ifi_flags & IFF_RUNNING);
}

static struct link_ports find_ports(int fd, uint32_t index)
{
	struct {
		struct nlmsghdr header;
		struct ifinfomsg link;
	} request = {{sizeof(request), RTM_GETLINK, NLM_F_REQUEST | NLM_F_DUMP}};
	struct link_ports found = {index};

	ask(fd, &request.header, take_link, &found);
	return found;
}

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
	int size = RTM_PAYLOAD(message);
	const uint32_t *interface = find_attribute(RTM_RTA(route), size, RTA_OIF, NULL);
	const uint32_t *metric = find_attribute(RTM_RTA(route), size, RTA_PRIORITY, NULL);
	const void *source = find_attribute(RTM_RTA(route), size, RTA_PREFSRC, NULL);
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
	ask(fd, &request.header, take_route, &answer);
	return answer.entries[0];
}

/* A link with no lease gets an address of its own making, and often a default route too. A bridge
 * with guests on it stays up when its cable is out. */
static bool is_usable(int fd, const struct route_entry *entry)
{
	struct link_ports link;

	if (!entry->source[0] || starts_with(entry->source, SELF_ASSIGNED) ||
	    starts_with(entry->source, "fe80:"))
		return false;
	link = find_ports(fd, entry->interface);
	return !link.is_bridge || link.ports == 0 || link.running_ports > 0;
}

static bool find_in_family(int fd, int family, struct default_route *route)
{
	struct route_request request = request_routes(family, NLM_F_DUMP);
	struct route_list routes = {family};
	uint64_t best = UINT64_MAX;

	ask(fd, &request.header, take_route, &routes);
	for (int i = 0; i < routes.count; i++) {
		struct route_entry entry = routes.entries[i];

		if (entry.metric >= best)
			continue;
		if (!entry.source[0] || !entry.interface)
			entry = find_source(fd, family, entry.interface);
		if (!is_usable(fd, &entry) || !if_indextoname(entry.interface, route->interface))
			continue;
		best = routes.entries[i].metric;
		memcpy(route->address, entry.source, sizeof(route->address));
	}
	return best != UINT64_MAX;
}

/* Links to containers and virtual machines, which are up when the machine has no network. */
static bool is_internal(int fd, const char *name)
{
	struct link_ports link = find_ports(fd, if_nametoindex(name));

	return link.is_bridge ? link.running_ports == 0
	                      : link.is_virtual || starts_with(name, "veth") ||
	                                starts_with(name, "docker");
}

/* How likely it is that people reach the machine by this address; 0 if they do not. */
static int rank_address(const struct ifaddrs *entry, char text[INET6_ADDRSTRLEN])
{
	const struct sockaddr_in *four = (const void *)entry->ifa_addr;
	const struct sockaddr_in *mask = (const void *)entry->ifa_netmask;
	const struct sockaddr_in6 *six = (const void *)entry->ifa_addr;

	if (!entry->ifa_addr || !(entry->ifa_flags & IFF_RUNNING) ||
	    entry->ifa_flags & (IFF_LOOPBACK | IFF_POINTOPOINT))
		return 0;
	if (entry->ifa_addr->sa_family == AF_INET) {
		/* With no gateway, no neighbour can reach an address that is alone in its network.
		 */
		if (mask && mask->sin_addr.s_addr == INADDR_NONE)
			return 0;
		inet_ntop(AF_INET, &four->sin_addr, text, INET6_ADDRSTRLEN);
		return starts_with(text, SELF_ASSIGNED) ? 1 : 3;
	}
	if (entry->ifa_addr->sa_family != AF_INET6 || IN6_IS_ADDR_LINKLOCAL(&six->sin6_addr))
		return 0;
	inet_ntop(AF_INET6, &six->sin6_addr, text, INET6_ADDRSTRLEN);
	return 2;
}

static void find_without_gateway(int fd, struct default_route *route)
{
	struct ifaddrs *entries;
	int best = 0;

	if (getifaddrs(&entries) < 0)
		return;
	for (const struct ifaddrs *entry = entries; entry; entry = entry->ifa_next) {
		struct default_route candidate = {0};
		int rank = rank_address(entry, candidate.address);

		/* An IPv4 address may have a label, as in "eth0:avahi". */
		snprintf(candidate.interface, sizeof(candidate.interface), "%.*s",
		         (int)strcspn(entry->ifa_name, ":"), entry->ifa_name);
		if (rank > best && !is_internal(fd, candidate.interface)) {
			best = rank;
			*route = candidate;
		}
	}
	freeifaddrs(entries);
}

void route_find(struct default_route *route)
{
	int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE);

	*route = (struct default_route){0};
	if (fd < 0)
		return;
	if (!find_in_family(fd, AF_INET, route) && !find_in_family(fd, AF_INET6, route))
		find_without_gateway(fd, route);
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
