/* Uses an input device through nothing but linux/input.h, and prints what it finds up to the end of one batch. */
#include <errno.h>
#include <fcntl.h>
#include <linux/input.h>
#include <stdio.h>
#include <unistd.h>

int main(void) {
  int device = open("/dev/input/event0", O_RDONLY), second = open("/dev/input/event0", O_RDONLY);
  char name[80];
  unsigned long keys = 0, relative = 0, absolute = 0;
  struct input_absinfo axis;
  if (ioctl(device, EVIOCGNAME(sizeof name), name) < 0 || ioctl(device, EVIOCGABS(ABS_Y), &axis) < 0 ||
      ioctl(device, EVIOCGBIT(EV_KEY, sizeof keys), &keys) < 0 ||
      ioctl(device, EVIOCGBIT(EV_REL, sizeof relative), &relative) < 0 ||
      ioctl(device, EVIOCGBIT(EV_ABS, sizeof absolute), &absolute) < 0 || ioctl(device, EVIOCGRAB, 1) < 0) {
    perror("event0");
    return 1;
  }
  printf("%s: enter %d, dial %d, y %d at %d of %d to %d\n", name, keys == 1 << KEY_ENTER, relative == 1 << REL_DIAL,
         absolute == 1 << ABS_Y, axis.value, axis.minimum, axis.maximum);
  printf("second grab: %s\n", ioctl(second, EVIOCGRAB, 1) < 0 && errno == EBUSY ? "EBUSY" : "granted");

  struct input_event event;
  while (read(device, &event, sizeof event) == sizeof event && event.type != EV_SYN)
    printf("%s %d\n", event.type == EV_REL && event.code == REL_DIAL ? "dial" : "other", event.value);
  return 0;
}
