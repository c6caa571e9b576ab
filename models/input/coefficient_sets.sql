{{ with_shipped(ref('input_coefficients'), ref('shipped_coefficients')) }}
