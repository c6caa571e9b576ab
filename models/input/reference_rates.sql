{{ with_shipped(ref('input_reference_rates'), ref('shipped_reference_rates')) }}
