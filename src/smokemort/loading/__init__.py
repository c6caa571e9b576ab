"""From a data folder to the tables that the dbt project starts from."""
