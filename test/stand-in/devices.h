/*
 * The part of preload.c that stands in for /dev/gpiochipN and /dev/input/. Each descriptor is a socket to
 * devices.ts, on which events arrive as the kernel's records, so that `poll` and `epoll` work as they are. A call
 * that needs an answer makes a connection of its own. Setting lines needs none, so it costs about what an ioctl does.
 */
#include <dirent.h>
#include <linux/gpio.h>
#include <linux/input.h>
#include <poll.h>

#define CHIP_PREFIX "/dev/gpiochip"
#define INPUT_FOLDER "/dev/input"

/* devices-protocol.ts reads and writes these. A request of 0 opens the path that follows. */
struct device_request { double at_ms; uint64_t target, self, value; uint32_t request, length; };
struct device_reply { int32_t result, length; };

static ino64_t devices[MAX_DESCRIPTORS];

static int is_device(int fd) {
  return fd >= 0 && fd < MAX_DESCRIPTORS && devices[fd] && devices[fd] == inode_of(fd);
}

static int starts_with(const char *path, const char *prefix) { return strncmp(path, prefix, strlen(prefix)) == 0; }

static int is_device_path(const char *path) {
  return starts_with(path, CHIP_PREFIX) || starts_with(path, INPUT_FOLDER "/");
}

static int send_request(int fd, struct device_request head, const void *data) {
  char message[sizeof head + head.length];
  memcpy(message, &head, sizeof head);
  if (head.length) memcpy(message + sizeof head, data, head.length);
  /* The descriptor may be non-blocking, and an ioctl never is. */
  while (!move_all(fd, message, sizeof message, 1)) {
    if (errno != EAGAIN) return 0;
    poll(&(struct pollfd){fd, POLLOUT}, 1, -1);
  }
  return 1;
}

/* Gives the result. With `kept`, the connection stays open as a new descriptor. */
static int ask_device(ino64_t target, uint32_t request, void *data, uint32_t length, uint64_t value, int *kept) {
  struct sockaddr_un address = {.sun_family = AF_UNIX};
  const char *home = getenv("DEVICE_STAND_IN");
  if (!home) return fail(ENOENT);
  snprintf(address.sun_path, sizeof address.sun_path, "%s/socket", home);
  int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0), room = 1 << 24;
  if (fd < 0) return -1;
  if (setsockopt(fd, SOL_SOCKET, SO_SNDBUFFORCE, &room, sizeof room) < 0)
    setsockopt(fd, SOL_SOCKET, SO_SNDBUF, &room, sizeof room);

  struct device_request head = {now_ms(), target, inode_of(fd), value, request, length};
  struct device_reply reply;
  int answered = fd < MAX_DESCRIPTORS && connect(fd, (struct sockaddr *)&address, sizeof address) == 0 &&
                 send_request(fd, head, data) && move_all(fd, &reply, sizeof reply, 0) &&
                 (uint32_t)reply.length <= length && move_all(fd, data, reply.length, 0);
  int result = answered ? reply.result : -ENODEV;
  if (kept && result >= 0) devices[*kept = fd] = head.self;
  else close(fd);
  return result < 0 ? fail(-result) : result;
}

static int open_device(const char *path, int flags) {
  int fd;
  if (ask_device(0, 0, (void *)path, strlen(path), 0, &fd) < 0) return -1;
  if (flags & O_NONBLOCK) fcntl(fd, F_SETFL, O_NONBLOCK);
  return fd;
}

static int device_ioctl(int fd, uint32_t request, void *argument) {
  uint32_t length = _IOC_SIZE(request);
  if (request == FIONBIO) return REAL(ioctl)(fd, request, argument);
  if (request == EVIOCGRAB) return ask_device(devices[fd], request, NULL, 0, (uintptr_t)argument, NULL);
  if (request == GPIO_V2_LINE_SET_VALUES_IOCTL) {
    struct device_request head = {now_ms(), devices[fd], devices[fd], 0, request, length};
    return send_request(fd, head, argument) ? 0 : fail(ENODEV);
  }
  int *kept = request == GPIO_V2_GET_LINE_IOCTL ? &((struct gpio_v2_line_request *)argument)->fd : NULL;
  return ask_device(devices[fd], request, argument, length, 0, kept);
}

static ssize_t read_device(int fd, void *bytes, size_t length) {
  ssize_t moved = recv(fd, bytes, length, 0);
  return moved == 0 || (moved < 0 && errno == ECONNRESET) ? fail(ENODEV) : moved;
}

/* What Node lists a folder with. The emulated devices have files of their names under the stand-in's home. */
int scandir64(const char *path, struct dirent64 ***list, int (*keep)(const struct dirent64 *),
              int (*compare)(const struct dirent64 **, const struct dirent64 **)) {
  const char *home = getenv("DEVICE_STAND_IN");
  int is_input = starts_with(path, INPUT_FOLDER);
  if (!home || (!is_input && strcmp(path, "/dev") != 0)) return REAL(scandir64)(path, list, keep, compare);
  char moved[PATH_MAX];
  snprintf(moved, sizeof moved, "%s%s", home, path);
  int count = REAL(scandir64)(moved, list, keep, compare);
  if (is_input || count < 0) return count;

  struct dirent64 **real;
  int more = REAL(scandir64)(path, &real, keep, compare);
  if (more <= 0) return count;
  *list = realloc(*list, (count + more) * sizeof **list);
  for (int i = 0; i < more; i++) {
    if (starts_with(real[i]->d_name, "gpiochip")) free(real[i]);
    else (*list)[count++] = real[i];
  }
  free(real);
  return count;
}

#ifdef __LP64__
// With 64 bits, both names are one function. Some builds of libuv call this one.
int scandir(const char *path, struct dirent ***list, int (*keep)(const struct dirent *),
            int (*compare)(const struct dirent **, const struct dirent **)) {
  return scandir64(path, (void *)list, (void *)keep, (void *)compare);
}
#endif
