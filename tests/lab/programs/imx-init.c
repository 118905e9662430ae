// SPDX-License-Identifier: GPL-2.0
/*
 * Starts /init on an i.MX, and types into its console what arrives at UART2.
 *
 * QEMU 7.2 never sets a UART's WAKE bit. Linux takes that for a fault and
 * resets the port, which loses input, so this polls a port that Linux leaves
 * closed.
 */

#include <err.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#define UART2		0x021e8000
#define URXD_READY	0x8000

int main(void)
{
	unsigned int *urxd;

	if (mknod("/mem", S_IFCHR | 0600, makedev(1, 1)))
		err(1, "/mem");

	urxd = mmap(NULL, 4096, PROT_READ, MAP_SHARED,
		    open("/mem", O_RDONLY | O_SYNC), UART2);
	if (urxd == MAP_FAILED)
		err(1, "UART2");

	if (fork()) {
		execl("/init", "/init", NULL);
		err(1, "/init");
	}

	for (;;) {
		unsigned int word = __atomic_load_n(urxd, __ATOMIC_RELAXED);
		char letter = word;

		if (word & URXD_READY)
			ioctl(STDIN_FILENO, TIOCSTI, &letter);
		else
			usleep(2000);
	}
}
