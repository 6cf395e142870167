// SPDX-License-Identifier: GPL-2.0
/* Lists to import: decoding, words, APPs and Android's formats. */
#include <assert.h>
#include <stdint.h>

#include "common/import.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct error err;
	json_t *result = import_parse(data, size, &err);

	assert(json_array_size(json_object_get(result, "apps")) ==
	       json_array_size(json_object_get(result, "lines")));
	json_decref(result);
	return 0;
}
