#include "pages/sources/system/route.h"

#include <arpa/inet.h>
#include <errno.h>
#include <ifaddrs.h>
#include <linux/rtnetlink.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/macros.h"

#define SELF_ASSIGNED_NETWORK 0xa9fe /* 169.254 */

struct route_entry {
	bool found;
	uint32_t interface, metric;
	char source[INET6_ADDRSTRLEN];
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

static struct route_entry read_entry(struct nlmsghdr *header)
{
	struct route_entry entry = {.found = true};
	struct rtmsg *route = NLMSG_DATA(header);
	int left = RTM_PAYLOAD(header);

	for (struct rtattr *at = RTM_RTA(route); RTA_OK(at, left); at = RTA_NEXT(at, left)) {
		if (at->rta_type == RTA_OIF)
			memcpy(&entry.interface, RTA_DATA(at), sizeof(entry.interface));
		else if (at->rta_type == RTA_PRIORITY)
			memcpy(&entry.metric, RTA_DATA(at), sizeof(entry.metric));
		else if (at->rta_type == RTA_PREFSRC)
			inet_ntop(route->rtm_family, RTA_DATA(at), entry.source,
			          sizeof(entry.source));
	}
	return entry;
}

/* The main table alone, so that a VPN's rules do not hide the address on the local network. */
static bool is_default(const struct rtmsg *route, int family)
{
	return route->rtm_family == family && route->rtm_dst_len == 0 &&
	       route->rtm_table == RT_TABLE_MAIN && route->rtm_type == RTN_UNICAST &&
	       !(route->rtm_flags & (RTNH_F_DEAD | RTNH_F_LINKDOWN));
}

/* Returns the one route of an answer, or the best default route of a dump. */
static struct route_entry ask(int fd, const struct route_request *request)
{
	_Alignas(struct nlmsghdr) char buffer[8192];
	struct route_entry best = {0};
	ssize_t left;

	if (send(fd, request, request->header.nlmsg_len, 0) < 0)
		return best;
	while ((left = recv(fd, buffer, sizeof(buffer), 0)) > 0) {
		for (struct nlmsghdr *at = (void *)buffer; NLMSG_OK(at, (size_t)left);
		     at = NLMSG_NEXT(at, left)) {
			struct route_entry entry;

			if (at->nlmsg_type != RTM_NEWROUTE)
				return best;
			entry = read_entry(at);
			if (!(request->header.nlmsg_flags & NLM_F_DUMP))
				return entry;
			if (is_default(NLMSG_DATA(at), request->route.rtm_family) &&
			    (!best.found || entry.metric < best.metric))
				best = entry;
		}
	}
	return best;
}

static bool find_in_family(int fd, int family, struct default_route *route)
{
	struct route_request request = {
		.header = {.nlmsg_len = NLMSG_LENGTH(sizeof(struct rtmsg)),
	                   .nlmsg_type = RTM_GETROUTE,
	                   .nlmsg_flags = NLM_F_REQUEST | NLM_F_DUMP},
		.route.rtm_family = family,
	};
	struct route_entry entry = ask(fd, &request);

	if (entry.found && (!entry.source[0] || !entry.interface)) {
		/* The kernel knows which address it would use. These two are for documentation. */
		size_t size = family == AF_INET ? sizeof(struct in_addr) : sizeof(struct in6_addr);
		struct in6_addr far;

		inet_pton(family, family == AF_INET ? "203.0.113.254" : "2001:db8:ffff::1", &far);
		request.header.nlmsg_flags = NLM_F_REQUEST;
		request.route.rtm_dst_len = size * 8;
		add_attribute(&request, RTA_DST, &far, size);
		add_attribute(&request, RTA_OIF, &entry.interface, sizeof(entry.interface));
		entry = ask(fd, &request);
	}
	if (!entry.source[0] || !if_indextoname(entry.interface, route->interface))
		return false;
	memcpy(route->address, entry.source, sizeof(route->address));
	return true;
}

/* Links to containers and virtual machines, which are up when the machine has no network. */
static bool is_internal(const char *name)
{
	static const char *const prefixes[] = {"docker", "br-",     "veth",   "virbr", "lxcbr",
	                                       "lxdbr",  "incusbr", "podman", "cni"};

	for (size_t i = 0; i < ARRAY_SIZE(prefixes); i++)
		if (strncmp(name, prefixes[i], strlen(prefixes[i])) == 0)
			return true;
	return false;
}

/* How likely it is that people reach the machine by this address; 0 if they do not. */
static int rank_address(const struct ifaddrs *entry, const void **address)
{
	const struct sockaddr_in *four = (const void *)entry->ifa_addr;
	const struct sockaddr_in6 *six = (const void *)entry->ifa_addr;

	if (!entry->ifa_addr || !(entry->ifa_flags & IFF_RUNNING) ||
	    entry->ifa_flags & (IFF_LOOPBACK | IFF_POINTOPOINT) || is_internal(entry->ifa_name))
		return 0;
	if (entry->ifa_addr->sa_family == AF_INET) {
		*address = &four->sin_addr;
		return ntohl(four->sin_addr.s_addr) >> 16 == SELF_ASSIGNED_NETWORK ? 2 : 3;
	}
	if (entry->ifa_addr->sa_family != AF_INET6)
		return 0;
	*address = &six->sin6_addr;
	return !IN6_IS_ADDR_LINKLOCAL(&six->sin6_addr);
}

static void find_without_gateway(struct default_route *route)
{
	struct ifaddrs *entries;
	int best = 0;

	if (getifaddrs(&entries) < 0)
		return;
	for (const struct ifaddrs *entry = entries; entry; entry = entry->ifa_next) {
		const void *address = NULL;
		int rank = rank_address(entry, &address);

		if (rank <= best)
			continue;
		best = rank;
		inet_ntop(entry->ifa_addr->sa_family, address, route->address,
		          sizeof(route->address));
		/* An IPv4 address may have a label, as in "eth0:avahi". */
		snprintf(route->interface, sizeof(route->interface), "%.*s",
		         (int)strcspn(entry->ifa_name, ":"), entry->ifa_name);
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
		find_without_gateway(route);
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
