/* The list `interfaces`, and `wifi.name`. */

#include <linux/genetlink.h>
#include <linux/nl80211.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "pages/sources/system/links.h"
#include "pages/sources/system/route.h"
#include "pages/sources/system/scan.h"

#define SSID_MAX 32

static void add_interface(struct scan *scan, const struct links *links, const struct link *link)
{
	const struct counter *before = scan_before(scan, link->index);
	struct value up = value_from_bool(link_is_up(links, link));
	char address[INET6_ADDRSTRLEN];
	double rates[2];

	scan_keep(scan, (struct counter){link->index, {link->bytes[0], link->bytes[1]}});
	for (int i = 0; i < 2; i++)
		rates[i] = before && link->bytes[i] >= before->counts[i]
		                   ? round((double)(link->bytes[i] - before->counts[i]) /
		                           scan_seconds(scan))
		                   : NAN;
	link_address(links, link, false, address);
	up.key = "up";
	scan_add_object(scan, (struct value[]){scan_text(scan, "name", link->name),
	                                       up,
	                                       scan_text(scan, "ip", address),
	                                       scan_number("in", rates[0], UNIT_BYTES_PER_SECOND),
	                                       scan_number("out", rates[1], UNIT_BYTES_PER_SECOND),
	                                       {0}});
}

void scan_interfaces(struct scan *scan)
{
	struct links links;

	links_read(&links);
	/* A tunnel's driver makes a link of its own, such as sit0, which stays switched off. */
	for (size_t i = 0; i < links.count; i++)
		if (!link_is_internal(&links, &links.items[i]) &&
		    (!*links.items[i].kind || links.items[i].flags & IFF_UP))
			add_interface(scan, &links, &links.items[i]);
	links_finish(&links);
	scan_end_list(scan, NULL);
}

struct network_search {
	struct default_route route;
	char ssid[SSID_MAX + 1];
};

static void take_family(struct nlmsghdr *message, void *data)
{
	const uint16_t *family = netlink_find(message, GENL_HDRLEN, CTRL_ATTR_FAMILY_ID, NULL);

	*(uint16_t *)data = family ? *family : 0;
}

static void take_adapter(struct nlmsghdr *message, void *data)
{
	int size = 0;
	const char *ssid = netlink_find(message, GENL_HDRLEN, NL80211_ATTR_SSID, &size);
	const char *name = netlink_find(message, GENL_HDRLEN, NL80211_ATTR_IFNAME, NULL);
	const uint32_t *type = netlink_find(message, GENL_HDRLEN, NL80211_ATTR_IFTYPE, NULL);
	struct network_search *search = data;

	if (ssid && name && type && *type == NL80211_IFTYPE_STATION &&
	    (!*search->ssid || strcmp(name, search->route.interface) == 0))
		snprintf(search->ssid, sizeof(search->ssid), "%.*s", size, ssid);
}

void scan_wifi_name(struct scan *scan)
{
	struct {
		struct nlmsghdr header;
		struct genlmsghdr command;
		struct rtattr attribute;
		char name[sizeof(NL80211_GENL_NAME)];
	} request = {{sizeof(request), GENL_ID_CTRL, NLM_F_REQUEST},
	             {CTRL_CMD_GETFAMILY, 1},
	             {RTA_LENGTH(sizeof(request.name)), CTRL_ATTR_FAMILY_NAME},
	             NL80211_GENL_NAME};
	/* Asking for a family that is not there would have the kernel run modprobe. */
	glob_t radios = find_files(scan->root, "sys/class/ieee80211/*");
	int fd =
		radios.gl_pathc ? socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_GENERIC) : -1;
	struct network_search search = {0};
	uint16_t family = 0;

	globfree(&radios);
	if (fd < 0)
		return;
	route_find(&search.route);
	netlink_ask(fd, &request.header, take_family, &family);
	request.header =
		(struct nlmsghdr){NLMSG_LENGTH(GENL_HDRLEN), family, NLM_F_REQUEST | NLM_F_DUMP};
	request.command.cmd = NL80211_CMD_GET_INTERFACE;
	if (family)
		netlink_ask(fd, &request.header, take_adapter, &search);
	close(fd);
	scan->value = scan_text(scan, NULL, search.ssid);
}
