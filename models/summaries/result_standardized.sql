{{ standardize(ref('result_rates'), 'result_id') }}
