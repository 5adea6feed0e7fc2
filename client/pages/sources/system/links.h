#pragma once

/* The machine's network links, from netlink. These calls may wait for a network driver. */

#include <ifaddrs.h>
#include <linux/rtnetlink.h>
#include <net/if.h>
#include <netinet/in.h>
#include <stdbool.h>
#include <stdint.h>

struct link {
	uint32_t index, master, flags;
	char name[IF_NAMESIZE], kind[16]; /* a real adapter has no kind */
	bool has_peer_elsewhere;
	uint64_t bytes[2]; /* received and sent */
};

struct links {
	struct link *items;
	size_t count;
	struct ifaddrs *addresses;
};

/* Empty after a failure. */
void links_read(struct links *links);
void links_finish(struct links *links);

/* Whether it serves only containers and virtual machines, or leads nowhere. */
bool link_is_internal(const struct links *links, const struct link *link);

/* A bridge with guests on it stays up when its cable is out, and then does not count as up. */
bool link_is_up(const struct links *links, const struct link *link);

enum address_rank {
	ADDRESS_NONE,
	ADDRESS_SELF_ASSIGNED,
	ADDRESS_IPV6,
	ADDRESS_IPV4,
};

/* Its best address. `for_neighbours` leaves out one that is alone in its network. */
enum address_rank link_address(const struct links *links, const struct link *link,
                               bool for_neighbours, char text[INET6_ADDRSTRLEN]);

/* Calls `take` for the one message of an answer, or for each of a dump. */
void netlink_ask(int fd, const struct nlmsghdr *request,
                 void (*take)(struct nlmsghdr *message, void *data), void *data);

/* The data of an attribute among those that follow a header of this size, or NULL. */
void *netlink_find(struct nlmsghdr *message, size_t header_size, int type, int *size);
