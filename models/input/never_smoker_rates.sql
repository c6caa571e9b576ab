{{ with_shipped(ref('input_never_smoker_rates'), ref('shipped_never_smoker_rates')) }}
