// SPDX-License-Identifier: GPL-2.0
/*
 * The attached policy, and the sysfs files that show it.
 *
 * Hooks test a static key, and then find the policy under RCU. The keys trail
 * the pointer, so every hook has to cope with finding no policy after all.
 */
#define pr_fmt(fmt) "acclaim: " fmt

#include <linux/irq_work.h>
#include <linux/kobject.h>
#include <linux/mm.h>
#include <linux/mm_inline.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/workqueue.h>

#include "acclaim.h"

#define DEFAULT_IDLE_MS		(300 * MSEC_PER_SEC)

DEFINE_STATIC_KEY_FALSE(acclaim_attached);
DEFINE_STATIC_KEY_FALSE(acclaim_promoting);
DEFINE_STATIC_KEY_FALSE(acclaim_predicting);
DEFINE_STATIC_KEY_FALSE(acclaim_steering);

struct acclaim_node *acclaim_nodes[MAX_NUMNODES] __read_mostly;
const struct acclaim_ops __rcu *acclaim_policy __read_mostly;
bool acclaim_shielding __read_mostly;
unsigned int acclaim_generation __read_mostly;

/* Serialises attaching and detaching, and keeps the holder's table alive. */
static DEFINE_MUTEX(policy_mutex);
static const void *holder;

/* Guards writes to acclaim_policy and exit_reason. Nests inside anything. */
static DEFINE_RAW_SPINLOCK(policy_lock);
static char exit_reason[128];

static struct kobject *acclaim_kobj;

static void set_key(struct static_key_false *key, bool on)
{
	if (on)
		static_branch_enable(key);
	else
		static_branch_disable(key);
}

/* Brings everything else into line with acclaim_policy. */
static void follow_policy(void)
{
	const struct acclaim_ops *ops;
	bool predicts;
	int nid;

	ops = rcu_dereference_check(acclaim_policy, lockdep_is_held(&policy_mutex));
	predicts = ops && ops->predict && !(ops->flags & ACCLAIM_F_NO_PREDICT);

	for_each_node(nid) {
		acclaim_shield_reset(acclaim_nodes[nid]);
		acclaim_predict_reset(acclaim_nodes[nid]);
		if (predicts)
			acclaim_start_assistant(acclaim_nodes[nid]);
	}
	acclaim_stream_reset();
	WRITE_ONCE(acclaim_generation, acclaim_generation + 1);
	acclaim_invalidate(true);
	acclaim_set_clock(ops ? ops->idle_ms ?: DEFAULT_IDLE_MS : 0);

	set_key(&acclaim_attached, ops);
	set_key(&acclaim_promoting, ops && ops->promote);
	set_key(&acclaim_predicting, predicts);
	set_key(&acclaim_steering, predicts || (ops && (ops->flags & ACCLAIM_F_SHIELD)));
	acclaim_pageout_switch(ops);

	sysfs_notify(acclaim_kobj, NULL, "policy");
	sysfs_notify(acclaim_kobj, NULL, "exit_reason");
}

static void publish(const struct acclaim_ops *ops)
{
	lockdep_assert_held(&policy_lock);

	rcu_assign_pointer(acclaim_policy, ops);
	WRITE_ONCE(acclaim_shielding, ops && (ops->flags & ACCLAIM_F_SHIELD));
}

/* Attaches @ops through @link, in place of any that @link had attached. */
int acclaim_attach(const struct acclaim_ops *ops, const void *link)
{
	if (!acclaim_kobj)
		return -ENODEV;

	guard(mutex)(&policy_mutex);
	if (rcu_access_pointer(acclaim_policy) && holder != link)
		return -EBUSY;

	scoped_guard(raw_spinlock_irq, &policy_lock) {
		/* Under the lock, so that MGLRU coming on finds it or stops it. */
		if (acclaim_wants_pageout(ops) &&
		    (!IS_ENABLED(CONFIG_ACCLAIM_PAGEOUT) || lru_gen_enabled()))
			return -EOPNOTSUPP;
		publish(ops);
		exit_reason[0] = '\0';
	}
	holder = link;
	follow_policy();

	/* The caller frees the table that this one replaces. */
	synchronize_rcu();
	return 0;
}

void acclaim_detach(const void *link)
{
	guard(mutex)(&policy_mutex);
	if (holder != link)
		return;

	scoped_guard(raw_spinlock_irq, &policy_lock)
		publish(NULL);
	holder = NULL;
	follow_policy();
	synchronize_rcu();
}

static void finish_rejection(struct work_struct *work)
{
	char reason[sizeof(exit_reason)];

	guard(mutex)(&policy_mutex);
	scoped_guard(raw_spinlock_irq, &policy_lock)
		strscpy(reason, exit_reason);

	/* Another policy may have been attached meanwhile. */
	if (!reason[0])
		return;

	pr_notice("detached %s\n", reason);
	follow_policy();
}

static DECLARE_WORK(rejection_work, finish_rejection);

/* An allocation from within the workqueue code may be what got us here. */
static void queue_rejection(struct irq_work *work)
{
	schedule_work(&rejection_work);
}

static DEFINE_IRQ_WORK(rejection_irq_work, queue_rejection);

/* Detaches at once, from any context. The link stays, and can attach another. */
static void reject(const struct acclaim_ops *ops, const char *why)
{
	snprintf(exit_reason, sizeof(exit_reason), "%s: %s", ops->name, why);
	publish(NULL);
	irq_work_queue(&rejection_irq_work);
}

/* The caller holds the RCU lock under which it called @callback of @ops. */
void acclaim_reject_value(const struct acclaim_ops *ops, const char *callback,
			  s64 value)
{
	unsigned long flags;
	char why[80];

	snprintf(why, sizeof(why), "%s() gave %lld, which is out of range",
		 callback, value);

	raw_spin_lock_irqsave(&policy_lock, flags);
	if (rcu_access_pointer(acclaim_policy) == ops)
		reject(ops, why);
	raw_spin_unlock_irqrestore(&policy_lock, flags);
}

#ifdef CONFIG_ACCLAIM_PAGEOUT
/* MGLRU has been switched on, and has no active queue to scan. */
void acclaim_lru_gen_on(void)
{
	const struct acclaim_ops *ops;

	raw_spin_lock_irq(&policy_lock);
	ops = rcu_dereference_protected(acclaim_policy, lockdep_is_held(&policy_lock));
	if (ops && acclaim_wants_pageout(ops))
		reject(ops, "it needs the classic LRU, and MGLRU was switched on");
	raw_spin_unlock_irq(&policy_lock);
}
#endif

static ssize_t policy_show(struct kobject *kobj, struct kobj_attribute *attr,
			   char *buf)
{
	const struct acclaim_ops *ops;

	guard(rcu)();
	ops = rcu_dereference(acclaim_policy);
	return sysfs_emit(buf, "%s\n", ops ? ops->name : "none");
}

static ssize_t exit_reason_show(struct kobject *kobj, struct kobj_attribute *attr,
				char *buf)
{
	ssize_t len;

	raw_spin_lock_irq(&policy_lock);
	len = sysfs_emit(buf, "%s\n", exit_reason[0] ? exit_reason : "none");
	raw_spin_unlock_irq(&policy_lock);
	return len;
}

static ssize_t shield_show(struct kobject *kobj, struct kobj_attribute *attr,
			   char *buf)
{
	static const char * const names[] = {
		[ACCLAIM_SHIELD_OFF]		= "off",
		[ACCLAIM_SHIELD_IDLE]		= "idle",
		[ACCLAIM_SHIELD_ON]		= "on",
		[ACCLAIM_SHIELD_CAPPED]		= "capped",
		[ACCLAIM_SHIELD_OUTGROWN]	= "outgrown",
		[ACCLAIM_SHIELD_YIELDING]	= "yielding",
	};

	return sysfs_emit(buf, "%s\n", names[acclaim_shield_state()]);
}

static ssize_t pageout_show(struct kobject *kobj, struct kobj_attribute *attr,
			    char *buf)
{
	return sysfs_emit(buf, "%d\n", IS_ENABLED(CONFIG_ACCLAIM_PAGEOUT));
}

static struct kobj_attribute policy_attr = __ATTR_RO(policy);
static struct kobj_attribute exit_reason_attr = __ATTR_RO(exit_reason);
static struct kobj_attribute shield_attr = __ATTR_RO(shield);
static struct kobj_attribute pageout_attr = __ATTR_RO(pageout);

static struct attribute *acclaim_attrs[] = {
	&policy_attr.attr,
	&exit_reason_attr.attr,
	&shield_attr.attr,
	&pageout_attr.attr,
	NULL,
};

static const struct attribute_group acclaim_attr_group = {
	.attrs = acclaim_attrs,
};

static int __init acclaim_init(void)
{
	struct kobject *kobj;
	int nid, err;

	if (!static_branch_likely(&acclaim_enabled))
		return 0;

	for_each_node(nid) {
		struct acclaim_node *node;

		node = kzalloc_node(sizeof(*node), GFP_KERNEL,
				    node_state(nid, N_MEMORY) ? nid : NUMA_NO_NODE);
		if (!node)
			return -ENOMEM;
		node->pgdat = NODE_DATA(nid);
		init_waitqueue_head(&node->assist_wait);
		/* Pairs with the address dependency in node_of(). */
		smp_store_release(&acclaim_nodes[nid], node);
	}

	kobj = kobject_create_and_add("acclaim", mm_kobj);
	if (!kobj)
		return -ENOMEM;

	err = sysfs_create_group(kobj, &acclaim_attr_group);
	if (err) {
		kobject_put(kobj);
		return err;
	}
	acclaim_kobj = kobj;
	return 0;
}
subsys_initcall(acclaim_init);
