# Eurostat's TSV, with years across, and its SDMX-CSV 1.0 and 2.0, with codes, labels or both. Its workbook and
# its JSON-stat are written out as SDMX-CSV first.
name: Eurostat
recognise: ['geo\\time|^(dataflow|structure),.*\bobs_value\b[\s\S]*ESTAT:|^(freq,)?unit,.*\bgeo,\d{4} ?(,|$)|\A.*\n\W?CODE,Label$']
separators: ",\t;"
absent_rows: unknown
columns: {value: OBS_VALUE, country: [geo, geo_time*], year: TIME_PERIOD, flag: [OBS_FLAG, CONF_STATUS]}
# Every cell is there twice: for residents, and for deaths in the country.
keep: {unit: [NR, Number], freq: [A, Annual], resid: [TOT_RESID, All deaths of residents*]}
flags: [b, d, e, f, i, m, n, p, r, s, u, v, z]
signs: {": c": suppressed, c: suppressed, confidential: suppressed}
replace:
  # Both code and label, as in `M:Males`.
  all: {'^(?!ESTAT:)([\w-]+): ?\S.*': '\1'}
  # A flag of confidentiality follows @.
  value: {'^: ?([a-z]*c[a-z]*|[a-z]* ?@[A-Z])$': ": c", ' ?@[A-Z]$': ""}
  geo: {'^(DE|Germany)$': Germany (until 1990 former territory of the FRG)}
# What describes the download, and the columns of names that SDMX-CSV 2.0 puts beside the codes.
unused:
  - DATAFLOW
  - LAST UPDATE
  - STRUCTURE*
  - ACTION
  - Time
  - Time frequency
  - Unit of measure
  - sex_*
  - Age class
  - International Statistical Classification*
  - Place of residence
  - Geopolitical entity*
  - Observation*
  - Confidentiality*
  - Smoking behaviour
  - International Standard Classification*
  - Income quantile
  - Degree of urbanisation
labels:
  geo: {EU: skip, EU1*: skip, EU2*: skip, EU_*: skip, EA: skip, EA??: skip, EEA*: skip, EFTA: skip,
    European *: skip, Euro area*: skip}
  age: {Y_OPEN: rest, Open-ended age class: rest}
tables:
  - recognise: ['\A.*\n\W?CODE,Label$']
    refuse: it is a list of codes and their names, with no counts. Remove it, or list it under `ignore` in dataset.yml.
  # The health survey's tables on smoking. In sk3, TOTAL is all daily smokers of cigarettes.
  - recognise: ['(^|,)smoking[,:]']
    holds: current
    prevalence_unit: percent
    columns: {measure: smoking}
    keep: {unit: [PC, Percentage]}
    labels:
      measure: {SM_CUR: current, SM_DAY: daily, SM_OCC: occasional, NSM: skip, TOTAL: daily, SM_??20D: skip, "*20*": skip}
  - recognise: ['hlth_ehis']
    refuse: >-
      it is a table of Eurostat's health survey, but not that of current smokers. Download hlth_ehis_sk1e, and remove
      this one or list it under `ignore` in dataset.yml.
  - recognise: ['\bicd10[,:]']
    holds: deaths
    replace:
      cause: {_: ","}
    # From Eurostat's code list ICD10. A remainder (_OTH) is worked out from its group.
    labels:
      cause:
        TOTAL: all_causes
        A-R_V-Y: all_causes
        A-R_U-Y: all_causes
        A_B: A00-B99
        C: C00-C97
        C33_C34: C33-C34
        E: E00-E90
        F: F00-F99
        TOXICO: F11-F16,F18-F19
        G_H: G00-H95
        G: G00-G99
        H: H00-H95
        I: I00-I99
        J: J00-J99
        K: K00-K93
        L: L00-L99
        M: M00-M99
        RHEUM_ARTHRO: M05-M06,M15-M19
        N: N00-N99
        O: O00-O99
        P: P00-P96
        Q: Q00-Q99
        R: R00-R99
        U_COV19: U071-U072
        ACC: V01-X59,Y85-Y86
        V_Y85: V01-V99,Y85
        V: V01-V99
        "*_OTH": skip
        # These share codes with groups that neither hold them nor lie within them.
        B180-B182: skip
        K72-K75: skip
        # The titles of the shortlist that do not end in their codes.
        All causes of death*: all_causes
        Malignant neoplasm of trachea, bronchus and lung: C33-C34
        Tuberculosis: A15-A19,B90
        Viral hepatitis and sequelae of viral hepatitis: B15-B19,B942
        Human immunodeficiency virus [HIV] disease: B20-B24
        Neoplasms: C00-D48
        Malignant neoplasm of lip, oral cavity, pharynx: C00-C14
        Malignant neoplasm of oesophagus: C15
        Malignant neoplasm of stomach: C16
        Malignant neoplasm of colon, rectosigmoid junction, rectum, anus and anal canal: C18-C21
        Malignant neoplasm of liver and intrahepatic bile ducts: C22
        Malignant neoplasm of pancreas: C25
        Malignant neoplasm of larynx: C32
        Malignant melanoma of skin: C43
        Malignant neoplasm of breast: C50
        Malignant neoplasm of cervix uteri: C53
        Malignant neoplasm of other parts of uterus: C54,C55
        Malignant neoplasm of ovary: C56
        Malignant neoplasm of prostate: C61
        Malignant neoplasm of kidney, except renal pelvis: C64
        Malignant neoplasm of bladder: C67
        Malignant neoplasm of brain and central nervous system: C70-C72
        Malignant neoplasm of thyroid gland: C73
        Hodgkin disease and lymphomas: C81-C86
        Other malignant neoplasm of lymphoid, haematopoietic and related tissue: C88,C90,C96
        Leukaemia: C91-C95
        Non-malignant neoplasms (benign and uncertain): D00-D48
        Diseases of the blood and blood-forming organs and certain disorders involving the immune mechanism: D50-D89
        Diabetes mellitus: E10-E14
        Dementia: F01,F03
        Mental and behavioural disorders due to use of alcohol: F10
        Parkinson disease: G20
        Alzheimer disease: G30
        Ischaemic heart diseases: I20-I25
        Acute myocardial infarction including subsequent myocardial infarction: I21,I22
        Other ischaemic heart diseases: I20,I23-I25
        Other heart diseases: I30-I51
        Cerebrovascular diseases: I60-I69
        Influenza (including swine flu): J09-J11
        Pneumonia: J12-J18
        Chronic lower respiratory diseases: J40-J47
        Asthma and status asthmaticus: J45,J46
        Other lower respiratory diseases: J40-J44,J47
        Ulcer of stomach, duodenum and jejunum: K25-K28
        Chronic liver disease: K70,K73,K74
        Diseases of kidney and ureter: N00-N29
        Sudden infant death syndrome: R95
        Ill-defined and unknown causes of mortality: R96-R99
        COVID-19, virus identified: U071
        COVID-19, virus not identified: U072
        Falls: W00-W19
        Accidental drowning and submersion: W65-W74
        Accidental poisoning by and exposure to noxious substances: X40-X49
        Intentional self-harm: X60-X84,Y870
        Assault: X85-Y09,Y871
        Event of undetermined intent: Y10-Y34,Y872
        "*(remainder of*": skip
        Other accidents*: skip
        COVID-19, other: skip
        Chronic viral hepatitis B and C: skip
        Chronic liver disease (excluding alcoholic and toxic liver disease): skip
  - recognise: ['demo_(r_)?(pjan|d2jan)']
    holds: population
    population_on: year_start
  - recognise: ['demo_(r_)?magec']
    holds: deaths
    cause: all_causes
  # A TSV does not name its dataset, so one that was renamed has to say what it holds.
  - population_on: year_start
