#pragma once

/* A panel and the thread that makes its output's blocking calls. The functions are for one other
 * thread, and none waits for the output. Frames and controls go through a mailbox in which the
 * newest wins; each change gets the next serial number. */

#include "panel/frame_queue.h"
#include "panel/status.h"

struct panel_thread;

/* An absent device is no failure here: the panel turns faulty and keeps trying. The glass stays
 * dark until the first frame is submitted and is in RAM. Serials carry on from `last_serial`. */
int panel_thread_create(const struct panel_settings *settings, uint64_t last_serial,
                        struct panel_thread **thread, struct error *error);

const struct output_info *panel_thread_info(const struct panel_thread *thread);

/* Applies new settings if that needs no restart (fps, refresh; contrast is the caller's to set).
 * Otherwise changes nothing and returns false. */
bool panel_thread_update(struct panel_thread *thread, const struct panel_settings *settings);

/* `pixels` is the whole picture, in unpadded rows of 0x??RRGGBB. Only `damage` has changed since
 * the last call, and the pixels are not used after it returns. */
uint64_t panel_thread_submit(struct panel_thread *thread, const uint32_t *pixels,
                             struct oled_rect damage);

/* As panel_thread_submit() would at the time `due`, for which the caller need not wake. False if
 * there is no room; there is for PANEL_MAX_AHEAD. */
bool panel_thread_submit_ahead(struct panel_thread *thread, const uint32_t *pixels,
                               struct oled_rect damage, uint64_t due);

/* Drops the frames that are still ahead, as it must before any panel_thread_submit(). Returns
 * whether there were any. */
bool panel_thread_cancel_ahead(struct panel_thread *thread);

uint64_t panel_thread_set_controls(struct panel_thread *thread,
                                   const struct panel_controls *controls);

/* Queues one raw command. -EBUSY while too many wait, -EIO on a faulty panel, -EOPNOTSUPP on a
 * framebuffer. */
int panel_thread_send_command(struct panel_thread *thread, const uint8_t *bytes, size_t count,
                              uint64_t *serial);

/* An eventfd for the caller to watch. It is signalled when the state changes, and as asked below.
 */
int panel_thread_fd(const struct panel_thread *thread);

/* Reads the progress and, in the same step, asks for one signal when a counter named in `wake`
 * (enum panel_wake) next moves. Each call replaces the last one's request.
 * This is also where a hung thread is found, and its panel turns faulty. */
struct panel_progress panel_thread_poll(struct panel_thread *thread, unsigned wake);

void panel_thread_get_status(struct panel_thread *thread, struct panel_status *status);

/* Says that the panel is faulty, with the consequence and the cause. */
void panel_thread_describe_fault(struct panel_thread *thread, const char *consequence,
                                 struct error *error);

/* Rows of R, G, B bytes: from the emulator on a virtual panel, otherwise what the output was sent.
 * With `glass`, the emulator's own view of the light, not rotated; -EOPNOTSUPP on a real panel. */
int panel_thread_screenshot(struct panel_thread *thread, bool glass, uint8_t *rgb);

/* Returns at once. The thread then switches the glass off and releases the devices, for which
 * handover_wait_for_all() waits. If the daemon is `exiting`, `on-stop` applies. */
void panel_thread_destroy(struct panel_thread *thread, bool exiting);
