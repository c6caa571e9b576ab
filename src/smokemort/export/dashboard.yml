# The Superset dashboard. superset.py turns it into the files that Superset imports.
title: Deaths from smoking

# Each query must run on DuckDB and on PostgreSQL, and has the columns of the filters: dataset, period and sex.
# A name in braces stands for one of these snippets, or for `flags`, `is_unreliable` or `stands_for_its_place`, which
# come from smokemort.wording.
snippets:
  widest: >-
    (select distinct dataset, analysis as lead_analysis, widest_geo as geo, widest_name, period, year_start, year_end
    from headline_deaths) as widest

datasets:
  headline:
    columns: [period_start, title, analysis, ages, place_name, widest_name]
    sql: |
      select
        dataset, period, sex, period_start, analysis, place_name, widest_name,
        case when datasets.is_synthetic then title || ' (synthetic data)' else title end as title,
        concat(age_start, coalesce('-' || age_end, '+')) as ages,
        concat_ws(', ', {flags}) as flags,
        deaths, attributable_deaths, annual_attributable_deaths,
        is_complete, {is_unreliable} as is_unreliable, is_approximate, is_rounded, withheld_reason
      from headline_deaths
      inner join datasets using (dataset)
    metrics:
      Flags: &flags coalesce(string_agg(distinct nullif(flags, ''), '; '), '')
      Sexes: string_agg(distinct sex, ' and ' order by sex)
      Within: case when count(distinct widest_name) <= 3 then string_agg(distinct widest_name, ', ') else '' end
      Places: count(distinct place_name)
      Incomplete: count(distinct case when not is_complete then place_name end)
      Unreliable: count(distinct case when is_unreliable then place_name end)
      Approximate: count(distinct case when is_approximate then place_name end)
      Rounded: count(distinct case when is_rounded then place_name end)
      Withheld: count(distinct case when withheld_reason is not null then place_name end)
  cautions:
    columns: [caution, approximate_reason]
    sql: |
      select
        dataset, period, sex, place_name, coalesce(caution, '') as caution,
        coalesce(approximate_reason, '') as approximate_reason, deaths, attributable_deaths, annual_attributable_deaths
      from headline_deaths
    metrics: {Places: count(distinct place_name)}
  # A state is here even where the headline is made of its counties. An unreliable share would draw the eye.
  maps:
    columns: [iso_code, geo_level]
    sql: |
      select
        dataset, period, sex, iso_code, places.geo_level,
        case when is_reliable is not false then attributable_deaths end as attributable_deaths,
        deaths, annual_attributable_deaths
      from attributable_deaths
      inner join places using (dataset, geo)
      inner join (select distinct dataset, analysis, period, year_start, year_end from headline_deaths) as periods
        using (dataset, analysis, year_start, year_end)
      where subgroup = 'all' and iso_code is not null and {stands_for_its_place}
  causes:
    columns: [cause]
    sql: |
      select
        dataset, period, sex, label as cause, concat_ws(', ', {flags}) as flags,
        deaths, attributable_deaths, annual_attributable_deaths
      from attributable_deaths_by_cause
      inner join {widest} using (dataset, geo, year_start, year_end)
      inner join (select dataset, cause, min(label) as label from causes group by dataset, cause) as labels
        using (dataset, cause)
      where analysis = lead_analysis and subgroup = 'all'
    metrics: {Flags: *flags}
  methods:
    columns: [widest_name, analysis]
    sql: |
      select
        dataset, period, sex, widest_name, analysis, concat(age_start, coalesce('-' || age_end, '+')) as ages,
        concat_ws(
          ', ', {flags},
          case when members_present < members_total then concat(members_present, ' of ', members_total, ' places') end,
          case when count(*) over (partition by dataset, geo, period, analysis) = 1 then sex || ' only' end
        ) as flags,
        deaths, attributable_deaths, annual_attributable_deaths
      from (select *, true as is_reliable from method_comparison) as compared
      inner join {widest} using (dataset, geo, year_start, year_end)
      where subgroup = 'all'
    metrics: {Flags: *flags, Ages: "string_agg(distinct ages, ' and ')"}

# Of every dataset. They are blank across datasets or periods, and where a part of the sum is blank.
sums_only_if: count(distinct dataset) = 1 and count(distinct period) = 1 and count(attributable_deaths) = count(*)
sums:
  Deaths a year: {expression: sum(annual_attributable_deaths), d3format: ",.3~r"}
  Share of deaths: {expression: "sum(attributable_deaths) / nullif(sum(deaths), 0)", d3format: .1%}

# Rows of twelve columns, or of tabs. `params` are Superset's own.
rows:
  - - name: Deaths a year that the method attributes to smoking
      dataset: headline
      size: [3, 22]
      params: {viz_type: big_number_total, metric: Deaths a year, header_font_size: 0.5}
    - name: Share of all deaths at these ages
      dataset: headline
      size: [3, 22]
      params: {viz_type: big_number_total, metric: Share of deaths, header_font_size: 0.5}
    - name: Places with a flag
      dataset: headline
      size: [6, 22]
      params: {viz_type: table, metrics: [Incomplete, Unreliable, Approximate, Rounded, Withheld], show_cell_bars: false}
  - - name: Cautions on the method, and what is approximate
      dataset: cautions
      size: [12, 24]
      params: {viz_type: table, groupby: [caution, approximate_reason], metrics: [Places], show_cell_bars: false}
  - - name: What is counted
      dataset: headline
      size: [12, 18]
      params: {viz_type: table, groupby: [title, analysis, period, ages], metrics: [Sexes, Places, Within], show_cell_bars: false}
  - - name: Share of deaths over time
      dataset: headline
      size: [6, 54]
      all_periods: true
      params:
        viz_type: echarts_timeseries_line
        x_axis: period_start
        x_axis_time_format: "%Y"
        tooltipTimeFormat: "%Y"
        groupby: [widest_name]
        metrics: [Share of deaths]
        y_axis_format: .1~%
        markerEnabled: true
        markerSize: 4
        rich_tooltip: true
        showTooltipTotal: false
        showTooltipPercentage: false
        show_legend: true
    - name: Deaths a year by cause
      dataset: causes
      size: [6, 54]
      having: [sum(attributable_deaths) > 0 or count(attributable_deaths) < count(*)]
      params: {viz_type: table, groupby: [cause], metrics: [Deaths a year, Share of deaths, Flags]}
  - - name: Share of deaths by country (darker is higher; only complete and reliable estimates)
      tab: Countries
      dataset: maps
      size: [12, 62]
      where: [geo_level != 'state']
      having: &known [count(attributable_deaths) = count(*)]
      params:
        viz_type: world_map
        entity: iso_code
        country_fieldtype: cca3
        metric: Share of deaths
        y_axis_format: .1%
        color_by: metric
        linear_color_scheme: schemeOranges
    - name: Share of deaths by US state (darker is higher; only complete and reliable estimates)
      tab: US states
      dataset: maps
      size: [12, 62]
      where: [geo_level = 'state']
      having: *known
      params:
        viz_type: country_map
        select_country: usa
        entity: iso_code
        metric: Share of deaths
        number_format: .1%
        linear_color_scheme: schemeOranges
  - - name: Places
      dataset: headline
      size: [6, 54]
      params: {viz_type: table, groupby: [place_name], metrics: [Share of deaths, Deaths a year, Flags]}
    - name: Methods, at the ages that they share
      dataset: methods
      size: [6, 54]
      params: {viz_type: table, groupby: [widest_name, analysis], metrics: [Share of deaths, Ages, Flags]}
