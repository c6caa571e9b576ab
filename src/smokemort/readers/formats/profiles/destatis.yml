# GENESIS tables of the Statistisches Bundesamt, saved as CSV, and its flat files as `flat_files.py` writes them out.
name: Destatis
recognise: ['^(GENESIS-)?Tabelle: \d{5}-\d{4}|^GENESIS flat file']
ends_at: __________
absent_rows: unknown
from_title: {geo: ': (Deutschland),'}
# A dot hides small counts, and larger ones that would give them away, so it has no upper limit.
signs: {"-": "0", ".": suppressed, "...": missing, "x": missing, "/": missing}
decimal: comma
unused: [column_1, column_2]
labels:
  geo: {Deutschland: DEU}
tables:
  - &deaths
    recognise: ['^Gestorbene \(Anzahl\)', 'Tabelle: 23211']
    holds: deaths
    columns: {cause: ["3", "2", "1"]}
    notes:
      - lung cancer is C34, without the trachea
      - causes before 1998 were coded in ICD-9, and are read under the ICD-10 codes of the same groups
    # The file has no codes. These are the ICD-10 chapters, blocks and categories that bear the rows' titles, and the
    # groups of the European shortlist as Eurostat's code list ICD10 gives them. Other rows stay within their chapter.
    labels:
      cause:
        Insgesamt: all_causes
        BN der Bronchien und der Lunge: C34
        Bestimmte infektiöse und parasitäre Krankheiten: A00-B99
        Tuberkulose einschließlich ihrer Folgezustände: A15-A19,B90
        Neubildungen: C00-D48
        Bösartige Neubildungen (BN): C00-C97
        BN der Lippe, der Mundhöhle und des Pharynx: C00-C14
        BN des Ösophagus: C15
        BN des Magens: C16
        BN des Dickdarms: C18
        BN des Rektums, des Anus und am Rektosigmoid: C19-C21
        BN der Leber und der intrahepatischen Gallengänge: C22
        BN des Pankreas: C25
        BN d. Larynx, d. Trachea, d. Bronchien u. d. Lunge: C32-C34
        BN der Brustdrüse: C50
        BN der Cervix uteri: C53
        BN des Corpus uteri u. Uterus, Teil n.n. bezeichn.: C54-C55
        BN des Ovars: C56
        BN der Prostata: C61
        BN der Niere, ausgenommen Nierenbecken: C64
        BN der Harnblase: C67
        Leukämie: C91-C95
        Krankheiten des Blutes u. der blutbildenden Organe: D50-D89
        Endokrine, Ernährungs- u. Stoffwechselkrankheiten: E00-E90
        Diabetes mellitus: E10-E14
        Psychische und Verhaltensstörungen: F00-F99
        Krankheiten d. Nervensystems u. d. Sinnesorgane: G00-H95
        Krankheiten des Kreislaufsystems: I00-I99
        Hypertonie (Hochdruckkrankheit): I10-I15
        Ischämische Herzkrankheiten: I20-I25
        Zerebrovaskuläre Krankheiten: I60-I69
        Krankheiten der Arterien, Arteriolen und Kapillare: I70-I79
        Krankheiten des Atmungssystems: J00-J99
        Grippe: J09-J11
        Pneumonie: J12-J18
        Chronische Krankheiten der unteren Atemwege: J40-J47
        Asthma: J45-J46
        Krankheiten des Verdauungssystems: K00-K93
        Ulcus ventriculi, duodeni, pepticum, pept. jejuni: K25-K28
        Alkoh.Leberkh.,Chron.Hepatitis,Leberfibr.u.-zirr.: K70,K73-K74
        Krankheiten der Haut und der Unterhaut: L00-L99
        Krankh. des Muskel-Skelett-Systems u. Bindegewebes: M00-M99
        Krankheiten des Urogenitalsystems: N00-N99
        Schwangerschaft, Geburt und Wochenbett: O00-O99
        Best.Zustände mit Ursprung in der Perinatalperiode: P00-P96
        Angeb. Fehlbildungen,Deformitäten,Chromosomenanom.: Q00-Q99
        Symptome und abnorme klinische und Laborbefunde: R00-R99
        COVID-19, Virus nachgewiesen: U071
        COVID-19, Virus nicht nachgewiesen: U072
        Äußere Ursachen von Morbidität und Mortalität: V01-Y98
        "*": skip
  - <<: *deaths
    recognise: ['^Gestorbene \(Anzahl\)', 'flat file: 23211']
    columns: {value: value}
  - recognise: ['^Bev.{1,2}lkerungsstand \(Anzahl\)']
    holds: population
    unused: []
    columns: {value: value}
    # As the note under these tables says. The tables of causes cover the whole of today's Germany.
    labels:
      geo: {Deutschland: Germany (until 1989 former territory of the FRG)}
    add_up:
      nationality: [Deutsche, Ausländer]
      marital_status:
        - ledig
        - verheiratet
        - verwitwet
        - geschieden
        - Lebenspartnerschaft
        - Lebenspartnerschaft aufgehoben
        - Lebenspartner verstorben
  # Any other table has to say what it holds.
  - unused: []
