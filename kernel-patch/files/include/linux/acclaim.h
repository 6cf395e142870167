/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _LINUX_ACCLAIM_H
#define _LINUX_ACCLAIM_H

#include <linux/uidgid_types.h>

#ifdef CONFIG_ACCLAIM
void acclaim_set_uid(kuid_t uid);
#else
static inline void acclaim_set_uid(kuid_t uid)
{
}
#endif

#endif /* _LINUX_ACCLAIM_H */
