// SPDX-License-Identifier: GPL-2.0
/*
 * In a hurry, the background's cache goes even if it is in use. The walk for a
 * folio's references then only shows whether it is program text, locked, or mapped
 * by a higher class or a favoured job. For most files, one look at their few
 * mappings rules that out for all of their folios in a batch.
 *
 * The folio's lock holds its file, and i_mmap_rwsem is only tried. A mapping that
 * is made or raised after the look can lose the rest of that one batch, unless it
 * is locked: try_to_unmap() sees to that.
 */
#include <linux/fs.h>
#include <linux/pagemap.h>

#include "acclaim.h"

/* A file with more is likely to be a library, and its folios are walked one by one. */
#define MAX_MAPPINGS	4

static bool may_be_favoured(struct acclaim_scan *scan, u64 record)
{
	return !scan->no_favours &&
	       (READ_ONCE(scan->node->favoured) & BIT_ULL(acclaim_group(record)));
}

static bool may_keep_folios(struct acclaim_scan *scan, struct vm_area_struct *vma)
{
	u64 owner = acclaim_mm_owner(vma->vm_mm);

	return (vma->vm_flags & (VM_EXEC | VM_LOCKED)) ||
	       acclaim_class(owner) != ACCLAIM_BACKGROUND || may_be_favoured(scan, owner);
}

static bool no_mapping_counts(struct acclaim_scan *scan, struct address_space *mapping)
{
	struct vm_area_struct *vma;
	int left = MAX_MAPPINGS;

	if (!i_mmap_trylock_read(mapping))
		return false;

	vma_interval_tree_foreach(vma, &mapping->i_mmap, 0, ULONG_MAX) {
		if (!left-- || may_keep_folios(scan, vma))
			break;
	}
	i_mmap_unlock_read(mapping);
	return !vma;
}

bool __acclaim_forfeit_unwalked(struct acclaim_scan *scan, struct folio *folio)
{
	struct address_space *mapping;

	if (!folio_mapped(folio) || !folio_is_file_lru(folio) || !__acclaim_forfeit(scan, folio) ||
	    may_be_favoured(scan, acclaim_read(folio)))
		return false;

	/* What was given up with MADV_FREE has none. */
	mapping = folio_mapping(folio);
	if (!mapping)
		return false;

	if (scan->file != mapping) {
		scan->file = mapping;
		scan->file_is_forfeit = no_mapping_counts(scan, mapping);
	}

	/* The walk would pass over the folio, where try_to_unmap() would wait for a writer. */
	return scan->file_is_forfeit && !rwsem_is_locked(&mapping->i_mmap_rwsem);
}
