/*
 * An LD_PRELOAD stand-in for /dev/i2c-N. Opening one connects a socket to i2c.ts, which answers each call and
 * says when it would have ended on the wire. The caller sleeps until then. devices.h adds GPIO and evdev.
 *
 * libuv closes with a raw system call, so nothing here relies on seeing `close`: the other end notices the
 * socket closing, and a descriptor counts as a bus only while it has the inode that it was opened with.
 */
#define _GNU_SOURCE
#undef _FORTIFY_SOURCE
#undef _FILE_OFFSET_BITS
#undef _TIME_BITS
#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

#include "drain.h"
#include "monotonic.h"

#define REAL(name) \
  ({ \
    static __typeof__(&name) next; \
    next ? next : (next = (__typeof__(&name))dlsym(RTLD_NEXT, #name)); \
  })

#define DEVICE_PREFIX "/dev/i2c"
#define SYSFS_PREFIX "/sys/class/i2c-dev/"
enum { I2C_MAJOR = 89, LONGEST_TRANSFER = 8192, MAX_DESCRIPTORS = 65536 };

/* i2c-protocol.ts reads and writes these. Each is followed by its data bytes. */
enum operation { OPEN, SET_ADDRESS, FUNCTIONS, QUICK, WRITE, READ, READ_AFTER };
struct request { double at_ms; int32_t operation, argument, read_length, write_length; };
struct reply { double end_ms; int32_t result, length; };

static struct { ino64_t inode; pthread_mutex_t lock; } buses[MAX_DESCRIPTORS];

static int fail(int error) {
  errno = error;
  return -1;
}

static ino64_t inode_of(int fd) {
  struct stat64 status;
  return fstat64(fd, &status) == 0 && S_ISSOCK(status.st_mode) ? status.st_ino : 0;
}

static int is_bus(int fd) {
  return fd >= 0 && fd < MAX_DESCRIPTORS && buses[fd].inode && buses[fd].inode == inode_of(fd);
}

static int move_all(int fd, void *bytes, size_t length, int sending) {
  for (size_t done = 0; done < length;) {
    char *rest = (char *)bytes + done;
    ssize_t moved = sending ? send(fd, rest, length - done, MSG_NOSIGNAL) : recv(fd, rest, length - done, 0);
    if (moved > 0) done += moved;
    else if (moved == 0 || errno != EINTR) return 0;
  }
  return 1;
}

#include "devices.h"

static void hold_until(double end_ms) {
  /* The default slack would add 50 us, five clocks, to each transfer. The caller's own sleeps keep theirs. */
  int slack = prctl(PR_GET_TIMERSLACK);
  prctl(PR_SET_TIMERSLACK, 1L);
  sleep_until(end_ms);
  prctl(PR_SET_TIMERSLACK, (long)slack);
}

/* The time is taken here, so a slow test process can only move transfers further apart. */
static int call(int fd, enum operation operation, int argument, void *bytes, size_t length) {
  if (length > LONGEST_TRANSFER) length = LONGEST_TRANSFER;
  size_t out = operation == WRITE ? length : 0;
  struct { struct request head; char data[LONGEST_TRANSFER]; } message;
  struct reply reply;
  if (out) memcpy(message.data, bytes, out);

  pthread_mutex_lock(&buses[fd].lock);
  message.head = (struct request){now_ms(), operation, argument, length - out, out};
  int answered = move_all(fd, &message, sizeof message.head + out, 1) && move_all(fd, &reply, sizeof reply, 0) &&
                 (size_t)reply.length <= length - out && move_all(fd, bytes, reply.length, 0);
  pthread_mutex_unlock(&buses[fd].lock);

  if (!answered) return fail(ENODEV);
  hold_until(reply.end_ms);
  return reply.result < 0 ? fail(-reply.result) : reply.result;
}

/* The bus number if `path` is an I2C device under any name, else -1. */
static int bus_number(int directory, const char *path) {
  struct stat64 status;
  if (strncmp(path, DEVICE_PREFIX, strlen(DEVICE_PREFIX)) == 0) {
    int number;
    return sscanf(path, DEVICE_PREFIX "%*[-/]%d", &number) == 1 ? number : INT_MAX;
  }
  int error = errno;
  int found = fstatat64(directory, path, &status, 0) == 0 && S_ISCHR(status.st_mode);
  errno = error;
  return found && major(status.st_rdev) == I2C_MAJOR ? (int)minor(status.st_rdev) : -1;
}

static int open_bus(const char *home, int number) {
  struct sockaddr_un address = {.sun_family = AF_UNIX};
  if (!home) return fail(ENOENT);
  snprintf(address.sun_path, sizeof address.sun_path, "%s/socket", home);
  int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (fd < 0) return -1;

  int error = 0;
  if (fd >= MAX_DESCRIPTORS) error = EMFILE;
  else if (connect(fd, (struct sockaddr *)&address, sizeof address) < 0) error = ENOENT;
  else if (call(fd, OPEN, number, NULL, 0) < 0) error = errno;
  if (error) {
    close(fd);
    return fail(error);
  }
  buses[fd].inode = inode_of(fd);
  return fd;
}

static int open_any(int directory, const char *path, int flags, mode_t mode) {
  const char *home = getenv("I2C_STAND_IN");
  char moved[PATH_MAX];
  if (is_device_path(path)) return open_device(path, flags);
  int number = bus_number(directory, path);
  if (number >= 0) return open_bus(home, number);
  if (home && strncmp(path, SYSFS_PREFIX, strlen(SYSFS_PREFIX)) == 0) {
    snprintf(moved, sizeof moved, "%s/%s", home, path + strlen(SYSFS_PREFIX));
    path = moved;
  }
  return REAL(openat)(directory, path, flags, mode);
}

#define MODE(flags) \
  ({ \
    va_list rest; \
    va_start(rest, flags); \
    mode_t mode = (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(rest, mode_t) : 0; \
    va_end(rest); \
    mode; \
  })

/* The `_2` forms are what _FORTIFY_SOURCE calls. A stream would bypass `write`, so none is given. */
#define OPENERS(suffix, extra) \
  int open##suffix(const char *path, int flags, ...) { \
    return open_any(AT_FDCWD, path, flags | extra, MODE(flags)); \
  } \
  int openat##suffix(int directory, const char *path, int flags, ...) { \
    return open_any(directory, path, flags | extra, MODE(flags)); \
  } \
  int __open##suffix##_2(const char *path, int flags) { return open_any(AT_FDCWD, path, flags | extra, 0); } \
  int __openat##suffix##_2(int directory, const char *path, int flags) { \
    return open_any(directory, path, flags | extra, 0); \
  } \
  FILE *fopen##suffix(const char *path, const char *mode) { \
    if (bus_number(AT_FDCWD, path) < 0) return REAL(fopen##suffix)(path, mode); \
    errno = ENOENT; \
    return NULL; \
  }
OPENERS(, 0)
OPENERS(64, O_LARGEFILE)

ssize_t read(int fd, void *bytes, size_t length) {
  if (is_device(fd)) return read_device(fd, bytes, length);
  return is_bus(fd) ? call(fd, READ, 0, bytes, length) : REAL(read)(fd, bytes, length);
}

ssize_t write(int fd, const void *bytes, size_t length) {
  return is_bus(fd) ? call(fd, WRITE, 0, (void *)bytes, length) : REAL(write)(fd, bytes, length);
}

/* i2c-bus passes a file position, which the kernel's driver ignores. */
#define POSITIONED(suffix) \
  ssize_t pread##suffix(int fd, void *bytes, size_t length, off##suffix##_t at) { \
    return is_bus(fd) ? call(fd, READ, 0, bytes, length) : REAL(pread##suffix)(fd, bytes, length, at); \
  } \
  ssize_t pwrite##suffix(int fd, const void *bytes, size_t length, off##suffix##_t at) { \
    return is_bus(fd) ? call(fd, WRITE, 0, (void *)bytes, length) : REAL(pwrite##suffix)(fd, bytes, length, at); \
  }
POSITIONED()
POSITIONED(64)

static int smbus(int fd, struct i2c_smbus_ioctl_data *transfer) {
  int reading = transfer->read_write == I2C_SMBUS_READ;
  if (!reading && transfer->size == I2C_SMBUS_QUICK) return call(fd, QUICK, 0, NULL, 0);
  if (transfer->size != I2C_SMBUS_I2C_BLOCK_DATA && transfer->size != I2C_SMBUS_I2C_BLOCK_BROKEN)
    return fail(EOPNOTSUPP);

  uint8_t *block = transfer->data->block;
  if (reading && transfer->size == I2C_SMBUS_I2C_BLOCK_BROKEN) block[0] = I2C_SMBUS_BLOCK_MAX;
  if (block[0] > I2C_SMBUS_BLOCK_MAX) return fail(EINVAL);
  if (!reading) {
    uint8_t bytes[1 + I2C_SMBUS_BLOCK_MAX] = {transfer->command};
    memcpy(bytes + 1, block + 1, block[0]);
    return call(fd, WRITE, 0, bytes, 1 + block[0]) < 0 ? -1 : 0;
  }
  int length = call(fd, READ_AFTER, transfer->command, block + 1, block[0]);
  if (length < 0) return -1;
  block[0] = length;
  return 0;
}

/* Only a single message. Unlike in the kernel, its address stays the descriptor's. */
static int transfer_message(int fd, struct i2c_rdwr_ioctl_data *transfer) {
  if (transfer->nmsgs != 1) return fail(EOPNOTSUPP);
  struct i2c_msg *message = transfer->msgs;
  if (call(fd, SET_ADDRESS, message->addr, NULL, 0) < 0) return -1;
  return call(fd, message->flags & I2C_M_RD ? READ : WRITE, 0, message->buf, message->len) < 0 ? -1 : 1;
}

int ioctl(int fd, unsigned long request, ...) {
  va_list rest;
  va_start(rest, request);
  void *argument = va_arg(rest, void *);
  va_end(rest);
  if (is_device(fd)) return device_ioctl(fd, request, argument);
  if (!is_bus(fd)) return REAL(ioctl)(fd, request, argument);

  if (request == I2C_SLAVE) return call(fd, SET_ADDRESS, (intptr_t)argument, NULL, 0);
  if (request == I2C_SMBUS) return smbus(fd, argument);
  if (request == I2C_RDWR) return transfer_message(fd, argument);
  if (request != I2C_FUNCS) return fail(ENOTTY);
  int functions = call(fd, FUNCTIONS, 0, NULL, 0);
  if (functions < 0) return -1;
  *(unsigned long *)argument = functions;
  return 0;
}

#if __TIMESIZE == 32
/* The name under which a 32-bit program with 64-bit time calls it, as on Debian 13's armhf. */
int __ioctl_time64(int fd, unsigned long request, ...) __THROW __attribute__((alias("ioctl")));
#endif

/* A pseudo-terminal drains at once. One from pty.c takes its wire time, as a UART does. */
int tcdrain(int fd) {
  struct stat terminal;
  if (fstat(fd, &terminal) == 0) {
    struct sockaddr_un address = drain_address(&terminal);
    int line = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    double end_ms;
    if (connect(line, (struct sockaddr *)&address, sizeof address) == 0 && move_all(line, &end_ms, sizeof end_ms, 0))
      hold_until(end_ms);
    close(line);
  }
  return REAL(tcdrain)(fd);
}
