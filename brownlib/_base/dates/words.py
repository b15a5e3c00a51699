"""The words that the calendar knows, in lower case."""

import re

WORD = re.compile(r"[^\W\d_]+")
# No more digits than fit in a 64-bit integer.
DIGITS = re.compile(r"\d{1,18}")

# English, Russian (two cases), Ukrainian (two cases), German, French, Spanish.
_MONTH_NAMES = [
    "january январь января січень січня januar jänner janvier enero",
    "february февраль февраля лютий лютого februar février febrero",
    "march март марта березень березня märz mrz mars marzo",
    "april апрель апреля квітень квітня avril abril",
    "may май мая травень травня mai mayo",
    "june июнь июня червень червня juni juin junio",
    "july июль июля липень липня juli juillet julio",
    "august август августа серпень серпня août agosto",
    "september сентябрь сентября вересень вересня septembre septiembre",
    "october октябрь октября жовтень жовтня oktober octobre octubre",
    "november ноябрь ноября листопад листопада novembre noviembre",
    "december декабрь декабря грудень грудня dezember décembre diciembre",
]
# A month may be cut short after three letters or more; only "jui" would fit two.
MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
}


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4", "і": "1", "іі": "2", "ііі": "3", "іv": "4"}
QUARTER = _words("q qtr quarter кв квартал quartal trimestre")

# What may stand in a date and adds nothing to it.
FILLERS = _words(
    "st nd rd th of de г год года р рік року й "
    "monday tuesday wednesday thursday friday saturday sunday mon tue wed thu fri sat sun "
    "пн вт ср чт пт сб вс нд"
)

# The names of time columns, by what they hold.
TIME_NAMES = {
    "year": _words("year yr yyyy год годы рік роки jahr année annee año ano anno rok"),
    "quarter": QUARTER,
    "month": _words("month mon mo месяц місяць monat mois mes miesiąc"),
    "week": _words("week wk epiweek yearweek yyyyww неделя тиждень woche semaine semana"),
    "day": _words("day dy doy weekday день tag jour día dia"),
    "hour": _words("hour hr час година stunde heure hora"),
    "date": _words("date datetime timestamp ds дата datum fecha yyyymm yyyymmdd")
    | {"time period", "ref date", "decimal date", "decimal year", "decimal"},
    "step": _words("t time period step время период період zeit periode période"),
    "row": _words("index idx id i k n no nr num number # № row rownames obs observation x номер"),
}

# What stands in place of a month or a quarter for the year as a whole.
WHOLE_YEAR = re.compile(r"(\d{4}\W*)?(annual( \w+)?|m13|q05)", re.I)
