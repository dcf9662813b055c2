/*
 * The far end of a pseudo-terminal, for pty.ts. Standard output gets the terminal's path, then a line for each
 * burst that the host writes: its start on the wire, the baud rate, and the bytes in hex. Standard input goes
 * to the host, and its end hangs the terminal up.
 */
#define _GNU_SOURCE
#include <asm/termbits.h>
#include <err.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "drain.h"
#include "monotonic.h"

static int master, terminal;
static double free_at_ms;

static int must(int result, const char *what) {
  if (result < 0) err(1, "%s", what);
  return result;
}

static void report_writes(void) {
  unsigned char bytes[4096];
  struct termios2 settings;
  for (ssize_t length; (length = read(master, bytes, sizeof bytes)) > 0;) {
    must(ioctl(terminal, TCGETS2, &settings), "reading the baud rate");
    double start_ms = now_ms();
    if (start_ms < free_at_ms) start_ms = free_at_ms;
    free_at_ms = start_ms + length * 10000.0 / settings.c_ospeed;
    printf("%.6f %u ", start_ms, settings.c_ospeed);
    for (ssize_t i = 0; i < length; i++) printf("%02x", bytes[i]);
    putchar('\n');
  }
}

static void open_terminal(void) {
  struct termios2 settings;
  master = must(posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK), "opening a pseudo-terminal");
  must(unlockpt(master), "unlocking it");
  /* Held open, or the master would report a hang-up whenever the host has the port closed. */
  terminal = must(open(ptsname(master), O_RDWR | O_NOCTTY), "opening its terminal");
  must(ioctl(terminal, TCGETS2, &settings), "reading its settings");
  settings.c_iflag = settings.c_oflag = settings.c_lflag = 0;
  must(ioctl(terminal, TCSETS2, &settings), "making it raw");
}

static int listen_for_drains(void) {
  struct stat status;
  must(fstat(terminal, &status), "identifying the terminal");
  struct sockaddr_un address = drain_address(&status);
  int drains = must(socket(AF_UNIX, SOCK_STREAM, 0), "making a socket");
  must(bind(drains, (struct sockaddr *)&address, sizeof address), "naming the socket");
  must(listen(drains, 4), "listening");
  return drains;
}

int main(void) {
  setlinebuf(stdout);
  open_terminal();
  int drains = listen_for_drains();
  puts(ptsname(master));

  struct pollfd watched[] = {{STDIN_FILENO, POLLIN, 0}, {drains, POLLIN, 0}, {master, POLLIN, 0}};
  for (;;) {
    must(poll(watched, 3, -1), "waiting");
    report_writes();
    if (watched[1].revents) {
      int host = accept(drains, NULL, NULL);
      send(host, &free_at_ms, sizeof free_at_ms, MSG_NOSIGNAL);
      close(host);
    }
    if (watched[0].revents) {
      char bytes[4096];
      ssize_t length = read(STDIN_FILENO, bytes, sizeof bytes);
      if (length <= 0) break;
      /* What a host leaves unread is lost, as on a real line. */
      if (write(master, bytes, length) < 0 && errno != EAGAIN) err(1, "writing to the host");
    }
  }
  /* Before the terminal's number, and with it the socket's name, can be given out again. */
  close(drains);
  return 0;
}
