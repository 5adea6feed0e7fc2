"""A real MPD on a socket of its own."""

import contextlib
import io
import subprocess
import wave

from support.harness import program, run, wait_for
from support.sources import listens, private_env, running


def silence(seconds, width=2):
    data = io.BytesIO()
    with wave.open(data, "wb") as sound:
        sound.setparams((1, width, 44100, 0, "NONE", ""))
        sound.writeframes(bytes(width * 44100 * seconds))
    return data.getvalue()


class Mpd(contextlib.ExitStack):
    def __init__(self, folder):
        super().__init__()
        self.folder = folder
        self.music = folder / "music"
        self.music.mkdir()

    def add_song(self, name, *options):
        (self.music / name).parent.mkdir(exist_ok=True)
        run(program("flac"), "-0", "-o", self.music / name, *options, "-", input=silence(200),
            env=private_env(self.folder, LC_ALL="C.UTF-8"))

    def start(self, settings=""):
        (self.folder / "mpd.conf").write_text(f"""
            music_directory "{self.music}"
            db_file "{self.folder}/database"
            bind_to_address "{self.folder}/mpd.sock"
            zeroconf_enabled "no"
            audio_output {{
                type "null"
                name "nowhere"
                mixer_type "software"
            }}
            {settings}\n""")
        env = {name: text for name, text in private_env(self.folder).items()
               if not name.lower().endswith("_proxy")}
        self.process = self.enter_context(running(
            program("mpd"), "--no-daemon", "--stderr", self.folder / "mpd.conf",
            stderr=subprocess.DEVNULL, env=env))
        wait_for(lambda: listens(self.folder / "mpd.sock"), "MPD's socket")

    def __call__(self, *words):
        return run(program("mpc"), *words, env=private_env(self.folder)).stdout

    def play(self, *songs):
        self("update", "--wait")
        self("add", *songs)
        self("play")
