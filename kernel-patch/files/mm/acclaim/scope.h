/* SPDX-License-Identifier: GPL-2.0 */
/* A scope is what one reclaim chooses from: a node, or its part below a cgroup. */
#ifndef _MM_ACCLAIM_SCOPE_H
#define _MM_ACCLAIM_SCOPE_H

#include <linux/memcontrol.h>

#include "admit.h"

/* In the order of their severity. */
enum acclaim_shield_state {
	ACCLAIM_SHIELD_OFF,
	ACCLAIM_SHIELD_IDLE,
	ACCLAIM_SHIELD_ON,
	ACCLAIM_SHIELD_CAPPED,
	ACCLAIM_SHIELD_OUTGROWN,
	ACCLAIM_SHIELD_YIELDING,
};

struct acclaim_scope;

int acclaim_scopes_init(void);
void acclaim_scopes_reset(void);
enum acclaim_shield_state acclaim_scopes_state(void);

struct acclaim_scope *acclaim_scope_enter(struct mem_cgroup *memcg, pg_data_t *pgdat);
void acclaim_scope_leave(struct acclaim_scope *scope, unsigned long scanned, unsigned long freed);
enum acclaim_claim acclaim_scope_admits(struct acclaim_scope *scope, struct folio *folio,
					u64 record);
bool acclaim_scope_has_room(struct acclaim_scope *scope, enum acclaim_claim claim);
void acclaim_scope_use_room(struct acclaim_scope *scope, enum acclaim_claim claim,
			    struct folio *folio);
unsigned long acclaim_scope_take_excess(struct acclaim_scope *scope, unsigned long most);
bool acclaim_scope_owes(struct acclaim_scope *scope);
bool acclaim_scope_takes(struct acclaim_scope *scope, struct folio *folio, u64 record);
void acclaim_scope_yield(struct acclaim_scope *scope);

#endif /* _MM_ACCLAIM_SCOPE_H */
