#include "pages/sources/system/links.h"

#include <arpa/inet.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void netlink_ask(int fd, const struct nlmsghdr *request,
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

void *netlink_find(struct nlmsghdr *message, size_t header_size, int type, int *size)
{
	return find_attribute((void *)((char *)NLMSG_DATA(message) + NLMSG_ALIGN(header_size)),
	                      (int)NLMSG_PAYLOAD(message, header_size), type, size);
}

static void take_link(struct nlmsghdr *message, void *data)
{
	const struct ifinfomsg *header = NLMSG_DATA(message);
	int info_size = 0;
	struct rtattr *info = netlink_find(message, sizeof(*header), IFLA_LINKINFO, &info_size);
	const char *kind = info ? find_attribute(info, info_size, IFLA_INFO_KIND, NULL) : NULL;
	const char *name = netlink_find(message, sizeof(*header), IFLA_IFNAME, NULL);
	const uint32_t *master = netlink_find(message, sizeof(*header), IFLA_MASTER, NULL);
	const char *counts = netlink_find(message, sizeof(*header), IFLA_STATS64, NULL);
	struct links *links = data;
	struct link *link = reallocarray(links->items, links->count + 1, sizeof(*link));

	if (!link)
		return;
	links->items = link;
	link += links->count++;
	*link = (struct link){header->ifi_index, master ? *master : 0, header->ifi_flags};
	link->has_peer_elsewhere = netlink_find(message, sizeof(*header), IFLA_LINK_NETNSID, NULL);
	snprintf(link->name, sizeof(link->name), "%s", name ?: "");
	snprintf(link->kind, sizeof(link->kind), "%s", kind ?: "");
	if (counts)
		memcpy(link->bytes, counts + offsetof(struct rtnl_link_stats64, rx_bytes),
		       sizeof(link->bytes));
}

void links_read(struct links *links)
{
	int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE);
	struct {
		struct nlmsghdr header;
		struct ifinfomsg link;
	} request = {{sizeof(request), RTM_GETLINK, NLM_F_REQUEST | NLM_F_DUMP}};

	*links = (struct links){0};
	if (fd < 0)
		return;
	netlink_ask(fd, &request.header, take_link, links);
	close(fd);
	if (getifaddrs(&links->addresses) < 0)
		links->addresses = NULL;
}

void links_finish(struct links *links)
{
	free(links->items);
	if (links->addresses)
		freeifaddrs(links->addresses);
}

static bool starts_with(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) == 0;
}

static bool is_kind(const struct link *link, const char *kind)
{
	return strcmp(link->kind, kind) == 0;
}

/* A virtual machine is behind a tap, and a container behind a veth. Inside a container, the veth
 * that leads out of it is named like a real port. */
static bool leads_to_guest(const struct link *link)
{
	if (is_kind(link, "veth"))
		return starts_with(link->name, "veth") || starts_with(link->name, "docker") ||
		       (link->has_peer_elsewhere && !starts_with(link->name, "eth") &&
		        strcmp(link->name, "host0") != 0);
	return (is_kind(link, "tun") && !(link->flags & IFF_POINTOPOINT)) ||
	       is_kind(link, "dummy") || is_kind(link, "vxlan") || is_kind(link, "geneve");
}

/* Of its ports that lead out of the machine, those that have `flags`. */
static int count_ports(const struct links *links, const struct link *bridge, uint32_t flags)
{
	int count = 0;

	for (const struct link *port = links->items; port < links->items + links->count; port++)
		count += port->master == bridge->index && !leads_to_guest(port) &&
		         (port->flags & flags) == flags;
	return count;
}

bool link_is_internal(const struct links *links, const struct link *link)
{
	return link->flags & IFF_LOOPBACK ||
	       (is_kind(link, "bridge") ? count_ports(links, link, 0) == 0 : leads_to_guest(link));
}

bool link_is_up(const struct links *links, const struct link *link)
{
	return link->flags & IFF_RUNNING &&
	       (!is_kind(link, "bridge") || count_ports(links, link, 0) == 0 ||
	        count_ports(links, link, IFF_RUNNING) > 0);
}

enum address_rank link_address(const struct links *links, const struct link *link,
                               bool for_neighbours, char text[INET6_ADDRSTRLEN])
{
	enum address_rank best = ADDRESS_NONE;

	*text = '\0';
	for (const struct ifaddrs *entry = links->addresses; entry; entry = entry->ifa_next) {
		const struct sockaddr_in *four = (const void *)entry->ifa_addr,
					 *mask = (const void *)entry->ifa_netmask;
		const struct sockaddr_in6 *six = (const void *)entry->ifa_addr;
		enum address_rank rank = ADDRESS_NONE;

		/* An IPv4 address may have a label, as in "eth0:avahi". */
		if (!four || !starts_with(entry->ifa_name, link->name) ||
		    !strchr(":", entry->ifa_name[strlen(link->name)]))
			continue;
		if (four->sin_family == AF_INET &&
		    !(for_neighbours && mask && mask->sin_addr.s_addr == INADDR_NONE))
			rank = ntohl(four->sin_addr.s_addr) >> 16 == 0xa9fe ? ADDRESS_SELF_ASSIGNED
			                                                    : ADDRESS_IPV4;
		else if (four->sin_family == AF_INET6 && !IN6_IS_ADDR_LINKLOCAL(&six->sin6_addr))
			rank = ADDRESS_IPV6;
		if (rank <= best)
			continue;
		best = rank;
		inet_ntop(four->sin_family,
		          rank == ADDRESS_IPV6 ? (const void *)&six->sin6_addr : &four->sin_addr,
		          text, INET6_ADDRSTRLEN);
	}
	return best;
}
