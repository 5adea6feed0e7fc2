"""An HTTP server on a loopback port."""

import contextlib
import http.server
import threading


class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.seen.append((self.command, self.path, self.headers, body))
        answer = self.server.answers.get(self.path.partition("?")[0], (404, b""))
        if answer is None:
            self.server.stopping.wait()
            return
        status, data, *headers = answer
        self.send_response(status)
        for header in "Content-Length: %d" % len(data), *headers:
            self.send_header(*header.split(": ", 1))
        self.end_headers()
        with contextlib.suppress(OSError):
            self.wfile.write(data)

    do_POST = do_GET

    def log_message(self, *arguments):
        pass


@contextlib.contextmanager
def serving(answers, port=0, context=None):
    """An answer is (status, body, header...), or None for one that never comes."""
    with http.server.ThreadingHTTPServer(("127.0.0.1", port), Handler) as server:
        server.answers, server.seen, server.stopping = answers, [], threading.Event()
        server.url = f"http{'s' if context else ''}://127.0.0.1:{server.server_port}"
        if context:
            server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.02,)).start()
        try:
            yield server
        finally:
            server.stopping.set()
            server.shutdown()
