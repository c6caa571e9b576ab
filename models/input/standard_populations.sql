{{ with_shipped(ref('input_standard_populations'), ref('shipped_standard_populations')) }}
