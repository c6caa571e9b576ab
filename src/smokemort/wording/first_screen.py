"""What is said first of each dataset: of its lead analysis and place, in their latest period."""

from itertools import groupby

from smokemort.warehouse import sql
from smokemort.wording import Row, answers, costs, names, official

# The order in which datasets are shown: real, estimated and recent ones first.
DATASETS = "select * from datasets order by is_synthetic, lead_analysis is null, year_end desc, dataset"
_PLACE = "dataset, geo, subgroup, year_start, year_end"
# Both sexes together, or else each sex that has an estimate.
_LEADING = f"""
select {_PLACE}, sex, analysis as lead_analysis
from {answers.ROWS}
semi join (select dataset, lead_analysis as analysis, lead_geo as geo from datasets) using (dataset, analysis, geo)
qualify rank() over (
    partition by dataset
    order by subgroup != 'all', subgroup, year_end desc, year_start desc, attributable_fraction is null, sex != 'both'
) = 1
"""


def of_datasets(connection: sql.Connection) -> list[Row]:
    """A row for each dataset, or for each of its sexes, from a connection of `shown`."""
    connection.execute(f"create or replace temp table leading_rows as {_LEADING}")

    def beside_lead(rows: str) -> list[Row]:
        order = "dataset, sex, analysis != lead_analysis, analysis"
        query = f"from {rows} inner join leading_rows using ({_PLACE}, sex) order by {order}"
        return sql.rows(connection, query).to_pylist()

    compared = {(row["dataset"], row["sex"], row["analysis"]): row for row in beside_lead(official.ROWS)}
    screens, analyses = [], names.analyses(connection)
    for (dataset, sex), rows in groupby(beside_lead(answers.ROWS), lambda row: (row["dataset"], row["sex"])):
        (lead, *others), labels = rows, analyses[dataset]
        american = compared.get((dataset, sex, lead["analysis"]))
        figure = official.figure(american) if american else None
        screens.append(
            {
                "dataset": dataset,
                "heading": names.place_and_period(lead),
                "method": labels[lead["analysis"]],
                "answer": answers.answer(lead),
                "range": answers.ranges(lead),
                "other_methods": [{"method": labels[row["analysis"]], "answer": answers.brief(row)} for row in others],
                "caveats": answers.caveats(lead),
                "official_figure": figure,
                "official_difference": official.difference(american) if american and figure else None,
            }
        )
    return screens


def costs_of_datasets(connection: sql.Connection) -> list[Row]:
    """Rows of dataset, mart and text. Each topic is told of one analysis, place and period, the lead if it has it."""
    told, analyses = [], names.analyses(connection)
    for mart, topic in costs.TOPICS.items():
        breadth = "len(string_split(causes, ',')) desc," if mart == "second_hand_deaths" else ""
        query = f"""
            select rows.*, places.name as place_name
            from {topic.rows} as rows
            inner join datasets using (dataset)
            inner join places using (dataset, geo)
            qualify rank() over (
                partition by dataset
                order by
                    subgroup != 'all', geo != lead_geo, {breadth} analysis != lead_analysis, analysis,
                    members_present / members_total desc, members_present desc, rows.year_end desc, geo, subgroup,
                    rows.year_start, sex != 'both'
            ) = 1
            order by all
        """
        for row in sql.rows(connection, query).to_pylist():
            if text := topic.tell(row):
                method = analyses[row["dataset"]][row["analysis"]]
                text = f"{names.place_and_period(row)}. Method: {method}. {text}"
                told.append({"dataset": row["dataset"], "mart": mart, "text": text})
    return sorted(told, key=lambda row: row["dataset"])
