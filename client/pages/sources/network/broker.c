#include "pages/sources/network/broker.h"

#include <string.h>

#include "pages/expression/text.h"

#define PLAIN_PORT 1883
#define TLS_PORT 8883
#define FIELD(member) offsetof(struct broker, member)

const struct key broker_keys[] = {
	{"host", &key_string, FIELD(host)},
	{"port", &key_int, FIELD(port), 1, UINT16_MAX},
	{"user", &key_string, FIELD(user)},
	{"password-file", &key_path, FIELD(password_file)},
	{"ca-file", &key_path, FIELD(ca_file)},
	{"home-assistant", &key_bool, FIELD(home_assistant)},
	{0},
};

int broker_complete(struct broker *broker, const char *folder, struct error *error)
{
	const char *host = broker->host, *colon = host ? strchr(host, ':') : NULL;

	if (!host)
		return error_set(error, -EINVAL, "[mqtt] needs a 'host', such as localhost");
	/* An IPv6 address has several colons. The host is not quoted: a URL may hold a password. */
	if (*host != '/' && (strpbrk(host, "/@[ ") || (colon && !strchr(colon + 1, ':'))))
		return error_set(error, -EINVAL,
		                 "'host' is a name or an address alone; a port goes in 'port'");
	if (*host == '/' && (broker->port || broker->ca_file))
		return error_set(error, -EINVAL, "a socket takes no 'port' and no 'ca-file'");
	if (broker->password_file && !broker->user)
		return error_set(error, -EINVAL, "'password-file' needs a 'user'");
	if (*host != '/' && !broker->port)
		broker->port = broker->ca_file ? TLS_PORT : PLAIN_PORT;
	if (text_make_absolute(&broker->password_file, folder) < 0 ||
	    text_make_absolute(&broker->ca_file, folder) < 0)
		return error_set(error, -ENOMEM, "out of memory");
	return 0;
}

bool broker_equal(const struct broker *a, const struct broker *b)
{
	return text_equal(a->host, b->host) && a->port == b->port && text_equal(a->user, b->user) &&
	       text_equal(a->password_file, b->password_file) && text_equal(a->ca_file, b->ca_file);
}

int broker_copy(struct broker *copy, const struct broker *broker)
{
	*copy = *broker;
	return text_own(&copy->host) | text_own(&copy->user) | text_own(&copy->password_file) |
	       text_own(&copy->ca_file);
}
