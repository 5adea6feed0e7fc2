#include "setup/steps/bus/bus_switch.h"

#include <stdio.h>
#include <unistd.h>

#include "setup/host/devices.h"
#include "setup/host/host.h"
#include "setup/steps/dialog.h"

bool bus_switch_is_on(const struct setup *setup, const char *usual)
{
	const struct bus_settings *bus = &setup->wired.bus;
	struct device_list devices;

	if (*bus->device || usual)
		return access(*bus->device ? bus->device : usual, F_OK) == 0;
	devices_list(&devices, bus->type == BUS_I2C);
	return devices.count > 0;
}

void bus_switch_load_driver(const struct setup *setup)
{
	host_run(NULL, "modprobe", setup->wired.bus.type == BUS_I2C ? "i2c-dev" : "spidev");
	host_run(NULL, "udevadm", "settle", "--timeout=10");
}

int setup_switch_bus_on(struct setup *setup)
{
	enum bus_type type = setup->wired.bus.type;
	int r;

	if (type != BUS_I2C && type != BUS_SPI && type != BUS_SPI_3WIRE)
		return 0;
	bus_switch_load_driver(setup);
	r = raspberry_pi_switch_on(setup);
	if (r == 0)
		r = armbian_switch_on(setup);
	if (r == 0 && !bus_switch_is_on(setup, NULL))
		setup->bus_state = BUS_OFF;
	return MIN(r, 0);
}
