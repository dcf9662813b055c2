#include <stdio.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

/* Where pty.c says when a terminal's last byte will have left. The name is abstract, so it ends with pty.c. */
static inline struct sockaddr_un drain_address(const struct stat *terminal) {
  struct sockaddr_un address = {.sun_family = AF_UNIX};
  snprintf(address.sun_path + 1, sizeof address.sun_path - 1, "lcdhub-stand-in-%llx-%llx",
           (unsigned long long)terminal->st_dev, (unsigned long long)terminal->st_rdev);
  return address;
}
