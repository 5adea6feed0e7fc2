#pragma once

/* What radio stations send as a title, to what they mean. Both edit UTF-8 in place. */

/* "Salt &amp; Pepper", "Don&#39;t". Anything else with an & stays. */
void radio_decode_entities(char *text);

/* iHeartRadio's stations send a record of fields, in one of two forms. Each gives "Band - Song":
 *
 *   Band - text="Song" song_spot="M" ...
 *   title="Song",artist="Band",url="..."
 */
void radio_unpack_title(char *title);
