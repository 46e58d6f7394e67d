// The results of the commands, as --format json gives them.

export interface OfYear {
  country: string;
  year: number;
}

export interface Line {
  level: "fuel" | "group" | "total" | "memo";
  id: string;
  name: string | null;
  group: string | null;
  energy_tj: number;
  carbon_kt: number;
  excluded_carbon_kt: number;
  net_carbon_kt: number;
  fraction_oxidised: number | null;
  co2_kt: number;
  notation: string | null;
}

export interface Reference extends OfYear {
  basis: string;
  co2_kt: number;
  incomplete: boolean;
  rows: Line[];
  notices: { kind: string }[];
  unadjusted_co2_kt: number;
  adjustments: { name: string; co2_kt: number }[];
}

export interface Emission {
  category: string;
  level: "total" | "group" | "source";
  id: string;
  technology: string | null;
  gas: string;
  activity: number | null;
  activity_unit: string | null;
  emissions_kt: number | null;
  notation: string | null;
  method: string | null;
  title: string | null;
  depth: number;
  biomass: boolean;
}

export interface Emissions extends OfYear {
  gwp: string;
  rows: Emission[];
}

export interface KeyCategories extends OfYear {
  base_year: number | null;
  gwp: string;
  approach: number;
  threshold: number;
  rows: {
    category: string;
    id: string;
    name: string;
    gas: string;
    base_co2e_kt: number | null;
    co2e_kt: number | null;
    level_share: number | null;
    trend_share: number | null;
    key: string | null;
    by_base_level: boolean | null;
    method: string | null;
  }[];
}

export interface CategoryUncertainty extends Pick<Uncertainty, "country" | "year" | "draws" | "inputs" | "trend"> {
  rows: {
    category: string;
    gas: string;
    emissions_kt: number;
    lower_kt: number;
    upper_kt: number;
    uncertainty_pct: number | null;
  }[];
}

/** A change, and its three parts. */
export interface Parts {
  change_kt: number;
  data_kt: number;
  factors_kt: number;
  adjustments_kt: number;
}

export interface CategoryDifference extends OfYear {
  rows: (Parts & {
    category: string;
    gas: string;
    old_kt: number | null;
    new_kt: number | null;
    old_notation: string | null;
    new_notation: string | null;
  })[];
}

export interface Compared {
  group: string;
  reference_tj: number;
  sectoral_tj: number | null;
  energy_difference_pct: number | null;
  reference_co2_kt: number;
  sectoral_co2_kt: number | null;
  co2_difference_pct: number | null;
}

export interface Comparison extends OfYear {
  sectoral: "supplied" | "computed";
  partial?: string;
  rows: Compared[];
}

export interface Causes extends OfYear {
  /** As in a submission, where some causes mean something else. */
  burnt_by_group?: boolean;
  rows: { group: string; cause: string; co2_kt: number }[];
}

export interface Interval {
  level: Line["level"];
  id: string;
  co2_kt: number;
  lower_kt: number;
  upper_kt: number;
  uncertainty_pct: number | null;
}

export interface Uncertainty extends OfYear {
  draws?: number;
  rows: Interval[];
  inputs: { name: string; share_pct: number; uncertainty_pct: number | null; place: string | null }[];
  trend?: { since: number; change_pct: number; lower_pct: number; upper_pct: number };
}

export interface Finding {
  year: number | null;
  id: string;
  fuel: string | null;
  group: string | null;
  category: string | null;
  gas: string | null;
  place: string | null;
  co2_kt: number | null;
  text: string;
  advice: string | null;
  accepted: string | null;
}

export interface Checked {
  findings: Finding[];
}

export interface Step {
  how: string | null;
  name: string | null;
  value: number | null;
  text: string;
  origin: string | null;
  source: string | null;
  repeated: boolean;
  children: Step[];
}

export interface Explained extends OfYear {
  derivation: Step;
}

export interface Difference extends OfYear {
  rows: (Parts & {
    level: Line["level"];
    id: string;
    old_co2_kt: number | null;
    new_co2_kt: number | null;
    incomplete: "old" | "new" | "both" | null;
  })[];
}

export interface Case {
  file: string;
  name: string;
  passed: boolean;
  misses: string[];
}

/** What cells.lua gives. */
export interface Cells {
  sheets: string[];
  sheet: string;
  rows: { line: number; cells: string[] }[];
  more: boolean;
}

export function inYear<T extends OfYear>(results: readonly T[] | undefined, year: number): T | undefined {
  return results?.find((result) => result.year === year);
}

export const fossilOf = (comparison?: Comparison) => comparison?.rows.find((row) => row.group === "fossil");
export const totalOf = (uncertainty?: Uncertainty) => uncertainty?.rows.find((row) => row.level === "total");
export const sectorOf = (emissions?: Emissions, code = "1") =>
  emissions?.rows.find(({ category, level, gas }) => category === code && level === "total" && gas === "CO2e");
