# Table B01001 of the American Community Survey, as data.census.gov serves it: codes on line 1, labels on line 2.
name: Census ACS
recognise: ['\bB01001_003E\b', '^Geography,|^id,']
tables:
  - holds: population
    notes: ["a five-year estimate is its period's mean; to let it stand for one year, give `year`"]
    header_line: 2
    population_is: mean
    from_title: {year: '(?i)ACSDT(\dY\d{4})'}
    columns: {state: Geographic Area Name, place_code: [Geography, id]}
    unused: [Geography, id, Margin of Error*, Annotation*, Estimate Total, Estimate Total Male, Estimate Total Female]
    replace:
      year: {'(?i)(\d)Y': '\1 years to '}
      heading: {'^Estimate!!Total:?!!(\w+):?!!': '\1 ', '(\d) and (\d)': '\1-\2'}
