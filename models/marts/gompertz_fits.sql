{{ gompertz_fits('lung_cancer') }}
