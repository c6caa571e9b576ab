# The cause fits with MASS::glm.nb. Prints the seconds spent fitting, and writes the slopes.
arguments <- commandArgs(trailingOnly = TRUE)
cells <- read.csv(arguments[1])
cells$age <- factor(cells$age_start)
cells$period <- factor(cells$year)
cells$lung <- cells$lung_rate_per_1000
cells$lung_time <- cells$lung * (cells$year - max(cells$year))
groups <- split(cells, list(cells$sex, cells$cause), drop = TRUE)
invisible(loadNamespace("MASS"))

started <- Sys.time()
fits <- lapply(groups, function(group) {
  suppressWarnings(MASS::glm.nb(deaths ~ age * period + geo + lung_time + age:lung + offset(log(population)), group))
})
cat(as.numeric(Sys.time() - started, units = "secs"))

slopes <- Map(function(fit, group) {
  data.frame(
    sex = group$sex[1], cause = group$cause[1], age_start = levels(cells$age),
    coefficient = coef(fit)[paste0("age", levels(cells$age), ":lung")]
  )
}, fits, groups)
write.csv(do.call(rbind, slopes), arguments[2], row.names = FALSE)
