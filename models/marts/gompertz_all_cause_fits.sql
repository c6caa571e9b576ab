{{ gompertz_fits('all_causes') }}
