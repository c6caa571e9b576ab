{{ with_shipped(ref('input_relative_risks'), ref('shipped_relative_risks')) }}
