// SPDX-License-Identifier: GPL-2.0
/*
 * In a hurry, the background's cache goes even if it is in use. The walk for a
 * folio's references then only shows whether it is program text, locked, or mapped
 * by a higher class. For most files, one look at their few mappings rules that out
 * for all of their folios in a batch.
 *
 * The folio's lock holds its file, and i_mmap_rwsem is only tried. A mapping that
 * is made after the look is missed until the batch ends. If that is a locked one,
 * try_to_unmap() still keeps the folio.
 */
#include <linux/fs.h>
#include <linux/pagemap.h>

#include "acclaim.h"

/* A file with more is likely to be a library, and its folios are walked one by one. */
#define MAX_MAPPINGS	4

static bool only_background_maps(struct address_space *mapping)
{
	struct vm_area_struct *vma;
	int left = MAX_MAPPINGS;

	if (!i_mmap_trylock_read(mapping))
		return false;

	vma_interval_tree_foreach(vma, &mapping->i_mmap, 0, ULONG_MAX) {
		if (!left-- || (vma->vm_flags & (VM_EXEC | VM_LOCKED)) ||
		    acclaim_class(acclaim_mm_owner(vma->vm_mm)) != ACCLAIM_BACKGROUND)
			break;
	}
	i_mmap_unlock_read(mapping);
	return !vma;
}

bool __acclaim_forfeit_unwalked(struct acclaim_scan *scan, struct folio *folio)
{
	struct address_space *mapping;

	if (!folio_mapped(folio) || !folio_is_file_lru(folio) || !__acclaim_forfeit(scan, folio))
		return false;

	/* The walk may show that a favoured job is using it. */
	if (!scan->no_favours &&
	    (READ_ONCE(scan->node->favoured) & BIT_ULL(acclaim_group(acclaim_read(folio)))))
		return false;

	/* What was given up with MADV_FREE has none. */
	mapping = folio_mapping(folio);
	if (!mapping)
		return false;

	if (scan->file != mapping) {
		scan->file = mapping;
		scan->file_is_forfeit = only_background_maps(mapping);
	}
	return scan->file_is_forfeit;
}
