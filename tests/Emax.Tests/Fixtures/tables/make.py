"""Writes the files of this folder, as pandas, pyarrow and openpyxl write them for users."""

import datetime
import decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

times = [datetime.datetime(2010, 1, 1), datetime.datetime(2010, 1, 15, 9, 30), None, datetime.datetime(1950, 3, 1)]
days = [time and time.date() for time in times]

frequencies = ["Y", "Q", "Q-MAR", "M", "W", "W-WED", "D", "Q-NOV", "Y-JUN"]
periods = pd.DataFrame({name: pd.period_range("2010-01-15", periods=4, freq=name) for name in frequencies})
periods["berlin"] = pd.to_datetime(times).tz_localize("Europe/Berlin")
periods.to_parquet("pandas.parquet")
pq.write_table(pq.read_table("pandas.parquet", columns=["M", "berlin"]).replace_schema_metadata(), "arrow.parquet")

types = {
    "list": pa.array([[1], [2, 3], None, []]),
    "record": pa.array([{"a": 1, "b": [1.5]}] * 4),
    "map": pa.array([[("a", 1)]] * 4, pa.map_(pa.string(), pa.int8())),
    "half": pa.array(np.array([0.7, 2, np.nan, -1.5], "f2")),
    "single": pa.array([0.7, 2, None, -1.5], pa.float32()),
    "decimal": pa.array([decimal.Decimal("0.7"), 2, None, decimal.Decimal("-1.5")], pa.decimal128(9, 2)),
    "small": pa.array([7, 2, None, -1], pa.int8()),
    "date": pa.array(days),
    **{unit: pa.array(times, pa.timestamp(unit)) for unit in ["ms", "us", "ns"]},
}
table = pa.table(types)
deltas = {name: "DELTA_BINARY_PACKED" for name in ["small", "us"]}
pq.write_table(table, "types.parquet", use_dictionary=False, column_encoding=deltas, store_schema=False)
pq.write_table(table.select(["ns"]), "int96.parquet", use_deprecated_int96_timestamps=True, store_schema=False)

texts = pd.DataFrame({"city": ["Lima", "", "Córdoba", "Lima"], "firm": ["Mill", "Shop", "Mill", "Farm"]})
texts["share"] = np.array([0.7, 2, np.nan, -1.5], "f4")
for version, order, name in [(117, "<", "117"), (118, "<", "118"), (119, "<", "119"), (119, ">", "119-big-endian")]:
    long = ["firm", "city"]
    texts.to_stata(f"strl-{name}.dta", version=version, byteorder=order, convert_strl=long, write_index=False)

pd.DataFrame({"id": [1, 2, 3, 4], "time": times}).to_excel("dates.xlsx", index=False, engine="openpyxl")
