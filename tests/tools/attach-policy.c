// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: attach-policy MILLISECONDS OBJECT...
 *
 * A loader other than the daemon. For each line of its input it attaches the
 * next policy, keeps it for so long and detaches it. It prints the name that
 * the kernel showed meanwhile, or the name of the error. Policies are loaded
 * once, and see the classes of a daemon that is running.
 */
#include <err.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <bpf/bpf.h>
#include <bpf/libbpf.h>

#define CLASS_MAP    "acclaim_classes"
#define MAX_POLICIES 16

/* The oldest map of that name is the daemon's. */
static void share_classes(struct bpf_map *map)
{
	for (__u32 id = 0; !bpf_map_get_next_id(id, &id);) {
		struct bpf_map_info info = {};
		__u32 size = sizeof(info);
		int fd = bpf_map_get_fd_by_id(id);

		if (fd < 0)
			continue;
		if (!bpf_map_get_info_by_fd(fd, &info, &size) &&
		    !strcmp(info.name, CLASS_MAP)) {
			if (bpf_map__reuse_fd(map, fd))
				err(1, "cannot share the class map");
			close(fd);
			return;
		}
		close(fd);
	}
}

static struct bpf_map *load(const char *path)
{
	struct bpf_object *object = bpf_object__open(path);
	struct bpf_map *map;

	if (!object)
		err(1, "cannot open %s", path);
	map = bpf_object__find_map_by_name(object, CLASS_MAP);
	if (map)
		share_classes(map);
	map = bpf_object__find_map_by_name(object, "policy");
	if (!map || bpf_object__load(object))
		errx(1, "cannot load the policy in %s", path);
	return map;
}

static void attach_for(struct bpf_map *policy, unsigned long ms)
{
	struct bpf_link *link = bpf_map__attach_struct_ops(policy);
	char name[64];
	FILE *file;

	if (!link) {
		puts(strerrorname_np(errno));
		return;
	}
	file = fopen("/sys/kernel/mm/acclaim/policy", "re");
	if (!file || !fgets(name, sizeof(name), file))
		err(1, "cannot read the policy's name");
	fclose(file);
	usleep(ms * 1000);
	if (bpf_link__detach(link) || bpf_link__destroy(link))
		err(1, "cannot detach");
	fputs(name, stdout);
}

int main(int argc, char **argv)
{
	struct bpf_map *policies[MAX_POLICIES];
	int count = argc - 2, next = 0, c;

	if (count < 1 || count > MAX_POLICIES)
		errx(2, "usage: attach-policy MILLISECONDS OBJECT...");
	for (int i = 0; i < count; i++)
		policies[i] = load(argv[i + 2]);

	setvbuf(stdout, NULL, _IOLBF, 0);
	while ((c = getchar()) != EOF)
		if (c == '\n')
			attach_for(policies[next++ % count],
				   strtoul(argv[1], NULL, 10));
	return 0;
}
