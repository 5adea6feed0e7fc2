"""The streamer of examples/, against a real MPD. Only the path of its FIFO is changed."""

import array
import math
import os
import wave

from support.harness import OLED_PAGES, ROOT, wait_for
from support.mpd import Mpd
from support.sources import private_env, running


def write_tone(path):
    second = array.array("h", (int(4000 * math.sin(2 * math.pi * i / 44.1)) for i in range(44100)))
    with wave.open(str(path), "wb") as sound:
        sound.setparams((1, 2, 44100, 0, "NONE", ""))
        sound.writeframes(second.tobytes() * 200)


def test_the_screens_the_knob_and_the_menu(start_daemon, folder):
    daemon = start_daemon("nhd-25664")
    (folder / "pages").mkdir()
    for file in (ROOT / "examples/streamer").iterdir():
        (folder / "pages" / file.name).write_text(
            file.read_text().replace("/run/mpd/spectrum", str(folder / "fifo")))
    # Whatever goes wrong, "Shut down" must not reach the real one.
    (folder / "systemctl").symlink_to("/bin/false")
    (folder / "lists").mkdir()
    (folder / "lists/Bob's $mix.m3u").write_text("other.wav\n")
    env = private_env(folder, OLEDD_SOCKET=str(daemon.socket),
                      PATH=f"{folder}:{os.environ['PATH']}")

    def lit(left, top, right, bottom):
        return daemon.screenshot().crop((left, top, right, bottom)).getbbox()

    def choose(*keys):
        daemon.ctl("press", "select", "--hold")
        for key in keys:
            daemon.ctl("press", key)

    with Mpd(folder) as mpd:
        for name in "tone.wav", "other.wav":
            write_tone(mpd.music / name)
        mpd.start(f'playlist_directory "{folder}/lists"\naudio_output {{\ntype "fifo"\n'
                  f'name "sound"\npath "{folder}/fifo"\nformat "44100:16:2"\nmixer_type "none"\n}}')
        mpd.play("tone.wav")
        mpd("volume", "50")
        with running(OLED_PAGES, folder / "pages", env=env):
            # 1 kHz is the 18th band of 32, and the bass stays empty.
            wait_for(lambda: lit(132, 46, 146, 50) and not lit(0, 46, 100, 50), "the spectrum")
            choose("select")
            wait_for(lambda: lit(0, 20, 2, 40) and lit(254, 20, 256, 40), "the meters' frames")
            daemon.ctl("press", "back")
            daemon.ctl("press", "cw")
            wait_for(lambda: "52%" in mpd("volume"), "the knob to set the volume")
            choose("cw", "select", "back")
            wait_for(lambda: "random: on" in mpd("status"), "shuffle")
            choose("cw", "cw", "select", "select")
            wait_for(lambda: mpd("playlist") == "other.wav\n", "the playlist")
