/* Uses a GPIO chip through nothing but linux/gpio.h, and prints what it finds. Pin 17 is wired to pin 4. */
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

static void must(int ok, const char *what) {
  if (ok) return;
  perror(what);
  exit(1);
}

static const char *refusal(int chip, struct gpio_v2_line_request request) {
  if (ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request) == 0) return "granted";
  return errno == EBUSY ? "EBUSY" : errno == EINVAL ? "EINVAL" : "other";
}

int main(void) {
  int chip = open("/dev/gpiochip0", O_RDWR);
  struct gpiochip_info info;
  must(chip >= 0 && ioctl(chip, GPIO_GET_CHIPINFO_IOCTL, &info) == 0, "chip");
  printf("%s %s %u\n", info.name, info.label, info.lines);

  struct gpio_v2_line_request out = {
      .offsets = {22, 17}, .num_lines = 2, .consumer = "client",
      .config = {.flags = GPIO_V2_LINE_FLAG_OUTPUT, .num_attrs = 2, .attrs = {
          {.attr = {.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .values = 3}, .mask = 3},
          {.attr = {.id = GPIO_V2_LINE_ATTR_ID_FLAGS,
                    .flags = GPIO_V2_LINE_FLAG_OUTPUT | GPIO_V2_LINE_FLAG_OPEN_DRAIN}, .mask = 2}}}};
  struct gpio_v2_line_request in = {
      .offsets = {4, 5}, .num_lines = 2,
      .config.flags = GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_BIAS_PULL_UP | GPIO_V2_LINE_FLAG_EDGE_RISING |
                      GPIO_V2_LINE_FLAG_EDGE_FALLING};
  must(ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &out) == 0 && ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &in) == 0, "lines");

  struct gpio_v2_line_info line = {.offset = 17};
  must(ioctl(chip, GPIO_V2_GET_LINEINFO_IOCTL, &line) == 0, "line info");
  printf("17 %s by %s\n", line.flags & GPIO_V2_LINE_FLAG_USED ? "used" : "free", line.consumer);

  for (int level = 0; level <= 1; level++) {
    struct gpio_v2_line_values set = {.bits = level << 1, .mask = 2}, got = {.mask = 3};
    struct gpio_v2_line_event event;
    must(ioctl(out.fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &set) == 0, "set");
    must(poll(&(struct pollfd){in.fd, POLLIN}, 1, -1) == 1, "poll");
    must(read(in.fd, &event, sizeof event) == sizeof event, "event");
    must(ioctl(in.fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &got) == 0, "get");
    printf("edge %u: %u %s, levels %d\n", event.seqno, event.offset,
           event.id == GPIO_V2_LINE_EVENT_RISING_EDGE ? "rises" : "falls", (int)got.bits);
  }

  printf("taken: %s\n", refusal(chip, out));
  close(out.fd);
  out.padding[0] = 1;
  printf("padding: %s\n", refusal(chip, out));
  out.padding[0] = 0;
  printf("closed: %s\n", refusal(chip, out));
  return 0;
}
