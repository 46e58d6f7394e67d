---@meta refcarbon
-- The types of the public API, for lua-language-server. docs/lua.md is the reference.

---@alias rc.Group "liquid"|"solid"|"gaseous"|"other_fossil"|"peat"|"biomass"
---@alias rc.Kind "primary"|"secondary"
---@alias rc.Basis "net"|"gross"
---@alias rc.FactorName "heat_content"|"carbon_content"|"fraction_excluded"|"fraction_oxidised"|"net_per_gross"|string
---@alias rc.Amount rc.Quantity|string|number a quantity, or what rc.quantity makes one of

---A number with its unit and its origin.
---@class rc.Quantity
---@operator add(rc.Quantity|number): rc.Quantity
---@operator sub(rc.Quantity|number): rc.Quantity
---@operator mul(rc.Quantity|number): rc.Quantity
---@operator div(rc.Quantity|number): rc.Quantity
---@operator unm: rc.Quantity
---@operator concat(string|number|rc.Quantity): string
local Quantity = {}

---The plain number in a unit, such as "TJ". It has no origin and no uncertainty.
---@param unit? string
---@return number
function Quantity:number(unit) end

---How the quantity came about: one node of the graph.
---@return rc.Node
function Quantity:describe() end

---@class rc.Node
---@field op "input"|"label"|"nil"|"+"|"-"|"*"|"/"|"min"|"max"
---@field left? rc.Quantity the first operand; what a label names; what a "nil" stands in for
---@field right? rc.Quantity
---@field value number in `unit`
---@field unit string
---@field scale number base units in one `unit`
---@field base_value number in `base_unit`; operations work on these
---@field base_unit string made of kt, thousand m3, TJ, kt C and kt CO2
---@field basis? rc.Basis
---@field keys? string the notation keys that went into it, such as "NO,IE"
---@field blank boolean no number went into it
---@field kind? "data"|"factor"|"constant" an input's
---@field source? string
---@field uncertainty? number
---@field lower? number
---@field upper? number
---@field place? string
---@field file? string
---@field sheet? string
---@field line? integer
---@field what? string the label of a step of the method, or a factor's name
---@field reason? string the label of a script's entry
---@field fuel? string
---@field flow? string

---@class rc.Fuel
---@field id string
---@field name string
---@field group rc.Group
---@field kind rc.Kind
---@field aliases? string
---@field place string

---@class rc.Flow
---@field id string
---@field role "supply"|"bunker"|"excluded"|"burnt"|"between"
---@field sign integer in apparent consumption
---@field category? string such as "1.A.3.b"
---@field is_own boolean an adjustment defined it

---@class rc.Category
---@field code string
---@field title string
---@field parent? string its code
---@field depth integer 1 at the top
---@field flow? string the flow that holds its fuel
---@field memo boolean it is in 1.D
---@field fugitive boolean it is in 1.B
---@field is_own boolean it is a user's
---@field place string

---An amount of an activity, or of a gas.
---@class rc.Record
---@field kind "activity"|"measured"|"recovered"
---@field category string
---@field activity? string
---@field technology? string
---@field fuel? string
---@field gas? string
---@field method? rc.Tier
---@field amount rc.Quantity
---@field detail? string a data row's
---@field reason? string a script's
---@field adjustment? string
---@field filled? string the method by which it fills a gap
---@field step integer
---@field place string
---@field file string
---@field sheet? string
---@field line? integer

---@alias rc.Tier "T1"|"T2"|"T3"
---@alias rc.Gwp "AR5"|"AR4"|"AR6"|"AR6-fossil"|"SAR"

---@class rc.Entry
---@field fuel string
---@field flow string
---@field category? string of fuel burnt, and of bunkers
---@field technology? string
---@field amount rc.Quantity
---@field detail? string a data row's
---@field reason? string a script's
---@field adjustment? string the name of the adjustment that made it
---@field filled? string the method by which it fills a gap
---@field step integer 0 for data, else the number of that adjustment
---@field place string
---@field file string
---@field sheet? string
---@field line? integer

---A row of a table: its cells by column name, with numbers as numbers and empty cells as nil.
---@class rc.Row
---@field amount rc.Quantity its value and unit
---@field place string
---@field file string
---@field line integer
---@field [string] any

---The entries of one country and year.
---@class rc.Balance
---@field country string
---@field year integer
---@field basis rc.Basis
local Balance = {}

---@param name string|rc.Fuel an id, a name or an alias
---@return rc.Fuel
function Balance:fuel(name) end

---@param filter? {group: rc.Group?, kind: rc.Kind?}
---@return rc.Fuel[]
function Balance:fuels(filter) end

---@param name string|rc.Flow
---@return rc.Flow
function Balance:flow(name) end

---@return rc.Flow[]
function Balance:flows() end

---A flow so far, as it was given.
---@param fuel string|rc.Fuel
---@param flow string|rc.Flow
---@return rc.Quantity
function Balance:amount(fuel, flow) end

---A flow so far, as energy in the inventory's basis.
---@param fuel string|rc.Fuel
---@param flow string|rc.Flow
---@return rc.Quantity
function Balance:energy(fuel, flow) end

---@param fuel string|rc.Fuel
---@return rc.Quantity energy
function Balance:apparent_consumption(fuel) end

---Apparent consumption and what is made of the fuel in the country, as Table 6.2 means it.
---@param fuel string|rc.Fuel
---@return rc.Quantity energy
function Balance:deliveries(fuel) end

---An amount as energy in the inventory's basis, by the heat content that it would take in this flow.
---@param fuel string|rc.Fuel
---@param flow string|rc.Flow
---@param amount rc.Amount
---@return rc.Quantity
function Balance:to_energy(fuel, flow, amount) end

---The technologies that have a factor for this fuel in this category, sorted.
---@param fuel string|rc.Fuel
---@param flow string|rc.Flow
---@return string[]
function Balance:technologies(fuel, flow) end

---Feedstocks, reductants and other non-energy use, as Table 1.A(d) counts them.
---@param fuel string|rc.Fuel
---@return rc.Quantity energy
function Balance:non_energy_use(fuel) end

---The factor in force, in the inventory's basis.
---@param fuel string|rc.Fuel
---@param name rc.FactorName
---@param flow? string|rc.Flow|rc.Category
---@param technology? string
---@return rc.Quantity
function Balance:factor(fuel, name, flow, technology) end

---@param name string|rc.Category a code, or the name of a flow
---@return rc.Category
function Balance:category(name) end

---@return rc.Category[] each before those below it
function Balance:categories() end

---The activities so far, in and below a category.
---@param filter? {category: (string|rc.Category)?, activity: string?, technology: string?}
---@return rc.Record[]
function Balance:activities(filter) end

---The gases that are measured or recovered so far, in and below a category.
---@param filter? {category: (string|rc.Category)?, gas: string?}
---@return rc.Record[]
function Balance:measured(filter) end

---The factor in force for an activity; nil if there is none.
---@param query {category: string|rc.Category, activity: string, factor: string, technology: string?}
---@return rc.Quantity?
function Balance:activity_factor(query) end

---The rows in force for activities in and below a category.
---@param query {category: string|rc.Category, activity: string?}
---@return rc.FactorUse[]
function Balance:activity_factors(query) end

---@param filter? {fuel: (string|rc.Fuel)?, flow: (string|rc.Flow)?}
---@return rc.Entry[]
function Balance:entries(filter) end

---The years that the data has for this country.
---@return integer[]
function Balance:years() end

---The unadjusted data of another year, to read; nil if there is none.
---@param year integer
---@return rc.Balance?
function Balance:in_year(year) end

---Calls a function with each row of a table that is for this country and year.
---@param path string
---@param needed string[] the columns that each row must fill
---@param visit fun(row: rc.Row)
---@overload fun(self: rc.Balance, path: string, visit: fun(row: rc.Row))
function Balance:each_row(path, needed, visit) end

---Adds to a flow.
---@param entry rc.NewEntry
function Balance:add(entry) end

---@class (exact) rc.NewEntry
---@field fuel string|rc.Fuel
---@field flow? string|rc.Flow a category needs none
---@field category? string|rc.Category
---@field technology? string
---@field amount rc.Amount
---@field reason string
---@field filled? string the method by which it fills a gap, for the ledger

---@param entry rc.NewActivity
function Balance:add_activity(entry) end

---@class (exact) rc.NewActivity
---@field category string|rc.Category
---@field activity string
---@field technology? string
---@field amount rc.Amount
---@field reason string
---@field filled? string

---Gives a gas as measured. With a fuel or an activity, it replaces their calculated gas in and below the category.
---@param entry rc.NewGas
function Balance:emit(entry) end

---@class (exact) rc.NewGas
---@field category string|rc.Category
---@field gas string
---@field amount rc.Amount
---@field reason string
---@field fuel? string|rc.Fuel
---@field activity? string
---@field kind? "measured"|"recovered"
---@field method? rc.Tier T3 if not given
---@field filled? string

---@param category {code: string, title: string, parent: (string|rc.Category)?}
function Balance:define_category(category) end

---Takes an amount out of apparent consumption, or out of the flow that is named.
---@param entry {fuel: string|rc.Fuel, amount: rc.Amount, reason: string, flow: (string|rc.Flow)?}
function Balance:deduct(entry) end

---Reclassifies an amount from one fuel to another: in apparent consumption, or within the flow that is named.
---@param entry {from: string|rc.Fuel, to: string|rc.Fuel, amount: rc.Amount, reason: string, flow: (string|rc.Flow)?}
function Balance:move(entry) end

---Brings a flow to this amount, by adding the difference.
---@param entry {fuel: string|rc.Fuel, flow: string|rc.Flow, amount: rc.Amount, reason: string}
function Balance:replace(entry) end

---Drops a data row that says NE or C, so that it no longer marks the totals. Add the figure in its place.
---@param row table one that balance:entries, activities or measured gave
function Balance:close_gap(row) end

---Multiplies a flow, by adding the difference.
---@param entry {fuel: string|rc.Fuel, flow: string|rc.Flow, by: rc.Amount, reason: string}
function Balance:scale(entry) end

---Overrides a factor.
---@param row rc.NewFactor
function Balance:set_factor(row) end

---@class (exact) rc.NewFactor
---@field fuel? string|rc.Fuel
---@field activity? string in place of a fuel
---@field factor rc.FactorName|"co2"|"so2"|"biomass"|"parameter"|"density"
---@field value rc.Amount
---@field reason string
---@field flow? string|rc.Flow
---@field category? string|rc.Category
---@field technology? string
---@field method? rc.Tier

---@param fuel {id: string, name: string?, group: rc.Group, kind: rc.Kind}
function Balance:define_fuel(fuel) end

---@param flow {id: string, sign: 1|0|-1}
function Balance:define_flow(flow) end

---A row of the result. Each figure is there as a plain number and as a quantity.
---@class rc.Line
---@field level "fuel"|"group"|"total"|"memo"
---@field id string
---@field name? string a fuel's, as are group and kind
---@field group? rc.Group
---@field kind? rc.Kind
---@field energy_tj number
---@field carbon_kt number
---@field excluded_carbon_kt number
---@field net_carbon_kt number
---@field fraction_oxidised? number
---@field co2_kt number
---@field notation? string
---@field energy rc.Quantity
---@field carbon rc.Quantity
---@field excluded_carbon rc.Quantity
---@field net_carbon rc.Quantity
---@field oxidised? rc.Quantity
---@field co2 rc.Quantity

---@class rc.Change what one adjustment changed
---@field name string
---@field co2_kt number
---@field biomass_co2_kt number
---@field bunkers_co2_kt number

---@class rc.Changes
---@field unadjusted_co2_kt number
---@field [integer] rc.Change

---@class rc.FactorUse
---@field fuel string none in a row for an activity
---@field activity? string
---@field category? string
---@field technology? string
---@field method? rc.Tier
---@field factor string
---@field value rc.Quantity
---@field flow? string
---@field country? string
---@field first_year? integer
---@field last_year? integer
---@field set? string nil where a script set it
---@field step? integer the number of the adjustment that set it
---@field layer integer a row of a higher layer wins
---@field source? string
---@field reason? string
---@field place string

---@class rc.Comparison the columns of `refcarbon compare`
---@field group string
---@field reference_tj number
---@field sectoral_tj? number
---@field energy_difference_pct? number
---@field reference_co2_kt number
---@field sectoral_co2_kt? number
---@field co2_difference_pct? number
---@field reference_less_non_energy_tj number
---@field less_non_energy_difference_pct? number
---@field sectoral_co2? rc.Quantity
---@field sectoral_energy? rc.Quantity

---@class rc.Comparisons
---@field source "supplied"|"computed"
---@field [integer] rc.Comparison

---@class rc.Emission
---@field level "fuel"|"category"|"total"|"memo"
---@field category string
---@field flow? string
---@field fuel string
---@field group? rc.Group
---@field gas string
---@field energy_tj number
---@field emissions_kt number|string a number, or notation keys
---@field emissions rc.Quantity
---@field notation? string

---@class (exact) rc.EmissionOptions
---@field gwp? rc.Gwp
---@field category? string only this, with all below it
---@field depth? integer 1 gives only the top
---@field level? string|string[] "total", "group" or "source", or several of them

---@class rc.EmissionRow the columns of `refcarbon emissions`
---@field country string
---@field year integer
---@field category string
---@field level "total"|"group"|"source"
---@field id string "all", a group, or a fuel or activity
---@field technology? string
---@field gas string or "CO2e"
---@field activity? number
---@field activity_unit? string
---@field emissions_kt? number
---@field notation? string
---@field method? string such as "T1" or "T1,T2"
---@field factor_kind? string D, CS or PS, or several
---@field emissions rc.Quantity
---@field co2e_kt? number what it adds to the CO2e: 0 for the CO2 of biomass, and for NOx
---@field co2e? rc.Quantity the same, for a source's greenhouse gas that counts
---@field amount? rc.Quantity the activity
---@field kind? "fuel"|"activity"|"measured"|"recovered"|"memo" a source's, as are the rest
---@field fuel? string
---@field group? rc.Group
---@field biomass? boolean
---@field factor? rc.Quantity as it was given
---@field stated? boolean its notation key is from a statement of the inventory
---@field title? string of a total's category, in the command's JSON

---@class rc.Cause
---@field group string
---@field cause string
---@field co2_kt number
---@field co2? rc.Quantity
---@field fuels {fuel: string, name: string, co2_kt: number, co2: rc.Quantity}[] largest first

---@class rc.Interval the 95% interval of a line's CO2
---@field level "fuel"|"group"|"total"|"memo"
---@field id string
---@field name? string a fuel's, as is group
---@field group? rc.Group
---@field co2_kt number the central value
---@field lower_kt number
---@field upper_kt number
---@field uncertainty_pct? number half the interval over the central value; nil where that is zero

---@class rc.RankedInput
---@field name string such as "lignite heat_content"
---@field kind "data"|"factor"|"constant"
---@field fuel? string
---@field flow? string
---@field category? string
---@field activity? string
---@field factor? string
---@field value rc.Quantity
---@field uncertainty_pct? number its own
---@field share_pct number of the total's variance
---@field place string
---@field file string
---@field sheet? string
---@field line? integer

---@class rc.Trend the total's change, in percent of the earlier year's
---@field since integer that year
---@field change_pct number
---@field lower_pct number
---@field upper_pct number
---@field uncertainty_points number half the interval

---@class rc.Uncertainty
---@field approach 1|2
---@field draws? integer Approach 2's, as are seed and histogram
---@field seed? integer
---@field total rc.Interval
---@field lines rc.Interval[] in the order of the result's
---@field fuels table<string, rc.Interval>
---@field groups table<string, rc.Interval>
---@field memo {biomass: rc.Interval, bunkers: rc.Interval}
---@field inputs rc.RankedInput[] largest share first
---@field trend? rc.Trend nil without `since`, or if that year's total is zero
---@field histogram? {lower_kt: number, upper_kt: number, share_pct: number}[] of the total; empty if that is exact
---@field notices rc.Notice[] in a check or report, they are only here

---@class rc.CategoryInterval
---@field category string
---@field gas string or "CO2e"
---@field emissions_kt number
---@field lower_kt number
---@field upper_kt number
---@field uncertainty_pct? number
---@field trend? rc.Trend

---@class rc.CategoryUncertainty: rc.Uncertainty
---@field gwp string
---@field total rc.CategoryInterval the CO2e of the first category
---@field lines rc.CategoryInterval[] in the order of the tree
---@field categories table<string, table<string, rc.CategoryInterval>> by code, then gas

---@class rc.QuantityInterval in base units
---@field value number
---@field lower number
---@field upper number
---@field uncertainty_pct? number
---@field activity_pct? number by Approach 1: the part that amounts give it
---@field factor_pct? number and that of all else; the two add as squares

---@class rc.QuantityUncertainty: rc.Uncertainty
---@field lines rc.QuantityInterval[] one for each of `of`

---@class rc.UncertaintyOptions
---@field approach? 1|2
---@field draws? integer
---@field seed? integer
---@field threads? integer
---@field since? rc.Result an earlier year's, of the same country and run, for the trend
---@field by? "fuel"|"category" the Reference Approach's fuels, unless told
---@field gwp? string by category, as are the next two; see `emissions`
---@field category? string
---@field depth? integer
---@field of? rc.Quantity[] any figures of this result, in place of `by`

---@class rc.KeyCategoryOptions
---@field approach? 1|2
---@field trend? integer|string the edition of its equation: 2006 or 2019
---@field base_year? integer the first complete year, unless told
---@field grouping? string a table of category and assess
---@field other_sectors? string|false a table of year, category, gas and co2e_kt
---@field gwp? string only in a call, as is `since`
---@field since? rc.Result|rc.Result[] the base year's result, or a list that has it

---@class rc.KeyCategory a row of the assessment, key or not. Shares are fractions of 1
---@field category string
---@field title string
---@field id string "all", a group, a fuel, or "other" for what is no fuel
---@field name string its title and its id, in words
---@field gas string
---@field is_energy boolean
---@field order integer its place in the tree
---@field base_co2e_kt? number
---@field co2e_kt number
---@field tier1_co2e_kt number
---@field on_defaults boolean over half of it is by Tier 1
---@field method string
---@field level_share number
---@field base_level_share? number
---@field trend_share? number
---@field trend? number the score
---@field by_level boolean
---@field by_base_level? boolean
---@field by_trend? boolean
---@field key ""|"level"|"trend"|"level,trend"
---@field uncertainty_pct? number Approach 2's, as are the rest
---@field base_uncertainty_pct? number
---@field activity_pct? number
---@field factor_pct? number

---@class rc.KeyCategories
---@field base_year? integer
---@field year integer
---@field approach 1|2
---@field trend "2006"|"2019"
---@field gwp string
---@field threshold number
---@field is_national boolean other sectors are in it
---@field base_co2e_kt? number
---@field co2e_kt number
---@field rows rc.KeyCategory[] largest level first
---@field notices rc.Notice[]

---The result of one country and year.
---@class rc.Result
---@field country string
---@field country_name string
---@field year integer
---@field basis rc.Basis
---@field incomplete boolean NE or C went into the total, or the year is partial
---@field partial string|false what the source lacks of this year
---@field supply_only boolean it has no fuel burnt, activity or measured gas
---@field no_data string|false the inventory's notation key for whatever has no data
---@field total rc.Line
---@field lines rc.Line[] in the order of the CSV
---@field fuels table<string, rc.Line>
---@field groups table<string, rc.Line>
---@field memo {biomass: rc.Line, bunkers: rc.Line}
---@field balance rc.Balance sealed
local Result = {}

---@return rc.Changes
function Result:adjustments() end

---The factor rows that were used.
---@return rc.FactorUse[]
function Result:factors() end

---@return rc.Notice[]
function Result:notices() end

---By group, then the total; nil if there is nothing to compare with.
---@return rc.Comparisons?
function Result:compare() end

---The whole energy sector. For each category: its totals, groups and sources, and then those below it.
---@param options? rc.EmissionOptions
---@return rc.EmissionRow[]
function Result:emissions(options) end

---The sectoral approach by flow and fuel; nil if the balance has no fuel burnt.
---@param options? {gwp: rc.Gwp?}
---@return rc.Emission[]?
function Result:sectoral(options) end

---The causes of the gap; nil if the balance has no fuel burnt.
---@return rc.Cause[]?
function Result:reconcile() end

---By Approach 1 unless told. Approach 2 makes 100,000 draws with the seed 1, on all cores, unless told.
---@param options? rc.UncertaintyOptions
---@return rc.Uncertainty
---@overload fun(self: rc.Result, options: {by: "category"}): rc.CategoryUncertainty? nil if no category has a figure
---@overload fun(self: rc.Result, options: {of: rc.Quantity[]}): rc.QuantityUncertainty
function Result:uncertainty(options) end

---The statements of notation keys that hold for this country and year.
---@return rc.Statement[]
function Result:statements() end

---The narrowest statement that fits. With `key`, only one that has that key.
---@param about {category: string?, fuel: string?, activity: string?, gas: string?, key: string?}
---@return rc.Statement?
function Result:notation(about) end

---By the inventory's `key_categories` unless told; nil if nothing has a category.
---@param options? rc.KeyCategoryOptions
---@return rc.KeyCategories?
function Result:key_categories(options) end

---@class (exact) rc.Inventory
---@field title? string
---@field country? string|string[] leave out for every country in the data
---@field years? integer|string|(integer|string)[] leave out for every year
---@field basis? rc.Basis
---@field ranges? "midpoint"|"lower"|"upper"|"geometric" which point counts of a factor that is only a range
---@field factors? string|(string|table)[] shipped names and paths; a later set beats an earlier one
---@field data? string|(string|table)[]
---@field adjust? (string|function|table)[] in order: each bare, or first in a table of its options
---@field sectoral? string|(string|table)[]
---@field countries? string|table<string, string|table> each country's own factors and adjust
---@field units? table<string, string> what ambiguous units mean
---@field unit? string for values that have none
---@field sheet? string
---@field decimal? "point"|"comma"
---@field importer? string|rc.Importer
---@field uncertainty? number|table in percent, for data that states none; or by fuel, group and flow
---@field checks? (string|function|table)[]
---@field reports? (string|function|table)[]
---@field accept? rc.Acceptance[]
---@field no_data? "NO"|"NA"|"NE" the notation key for whatever has no data
---@field notation? string|(string|rc.StatementEntry)[] notation keys with their reasons, or tables of them
---@field key_categories? rc.KeyCategoryOptions
---@field reported_under? string a table of where excluded carbon is reported, for Table 1.A(d)

---@class rc.Subject what a statement is about
---@field category? string it covers all below it
---@field fuel? string a fuel or a group
---@field activity? string
---@field gas? string

---A notation key for what has no figure, or the reason for a key in the data.
---@class rc.Statement: rc.Subject
---@field key string NO, NA, NE, IE or C, or several, as "NO,IE"
---@field reason? string
---@field included_in? string for IE: where it is counted
---@field group? string that of its fuel
---@field place? string

---@class rc.StatementEntry: rc.Statement
---@field country? string|string[]
---@field years? integer|string|(integer|string)[]

---An NE or IE of a year, as refcarbon.lib.completeness gives it.
---@class rc.Gap
---@field key "NE"|"IE"
---@field category string
---@field gas string
---@field id? string of a fuel, a group or an activity; none for the whole category
---@field fuel? string the same, if it is a fuel or a group
---@field technology? string
---@field reason? string
---@field included_in? string
---@field place? string that of its statement

---Accepts the findings that have all of these fields.
---@class (exact) rc.Acceptance
---@field id string
---@field reason string
---@field fuel? string
---@field group? string
---@field category? string
---@field gas? string
---@field country? string|string[]
---@field years? integer|string|(integer|string)[]

---A check is a function(results: rc.Result[], options) that returns a list of these.
---@class rc.Finding
---@field text string what is amiss
---@field advice? string what to do
---@field id? string the script's name, if not given
---@field year? integer
---@field fuel? string
---@field group? string
---@field category? string its code
---@field gas? string
---@field place? string
---@field co2_kt? number in CO2e where the gas is another
---@field country? string for reports, as are the next two
---@field accepted? string the inventory's reason
---@field years? string all that have it, where there are several

---@alias rc.Files table<string, string|rc.WorkbookSheet[]> by name

---A report is a table of these functions, or `country` alone.
---@class (exact) rc.Report
---@field year? fun(result: rc.Result, context: rc.Context, options: table): rc.Files?
---@field country? fun(results: rc.Result[], context: rc.Context, options: table): rc.Files?
---@field index? fun(summaries: rc.Summary[], context: rc.Context, options: table): rc.Files? for several countries

---@class rc.Notice
---@field kind string its id
---@field place? string
---@field text string
---@field subject? string what it is about, such as a fuel
---@field accepted? string the inventory's reason
---@field years? string its countries and years, in a list where one that recurs stands once

---@class rc.Context an index gets the first four
---@field title? string the inventory's
---@field files {name: string, sha256: string}[] the data, factors and scripts read so far
---@field notices rc.Notice[] from reading them; each result has its own
---@field year_notices? rc.Notice[] the results' own, of which one that recurs stands once; not in an index
---@field failed string[] the countries and years that have no result, as "IRL 2020"
---@field years? integer[]
---@field findings? rc.Finding[]
---@field folder? string the country's, in a run over several
---@field reported_under? string the inventory's table, for rc.read
---@field information? rc.Information[] the country's, from importers

---What a submission reports beside its sources. It counts in no total.
---@class rc.Information
---@field item "reported_under"|"waste" the last two columns of Table 1.A(d), or the information item of Table 1.A(a)
---@field fuel string for waste, the group "biomass" or "other_fossil"
---@field year? integer
---@field category? string where the fuel's excluded carbon is reported
---@field energy_tj? number|string
---@field co2_kt? number|string
---@field ch4_kt? number|string
---@field n2o_kt? number|string
---@field place? string

---@class rc.Summary
---@field country string
---@field country_name string
---@field folder string
---@field findings rc.Finding[]
---@field years rc.SummaryYear[]

---@class rc.SummaryYear
---@field year integer
---@field co2_kt number
---@field co2e_kt? number the energy sector's
---@field incomplete boolean
---@field partial string|false
---@field groups table<string, number> kt CO2
---@field sectoral_co2_kt? number
---@field co2_difference_pct? number

---@class (exact) rc.WorkbookSheet
---@field name string
---@field rows table<integer, table<integer, rc.Cell|string|number|false>>
---@field widths? table<integer, number> in characters
---@field heights? table<integer, number> in points
---@field freeze? string the first cell that scrolls, such as "B2"

---@class (exact) rc.Cell
---@field value? string|number text is never taken for a formula
---@field formula? string such as "SUM(B2:B9)"; it needs its value too
---@field style? rc.Style
---@field across? integer the columns that it spans
---@field down? integer the rows that it spans

---@class (exact) rc.Style colours are such as "#1F4E79"
---@field format? string such as "#,##0.00"
---@field bold? boolean
---@field wrap? boolean
---@field align? "left"|"center"|"right"
---@field indent? integer
---@field color? string
---@field fill? string
---@field border? string its colour

---A row of a sheet. Its cells are trimmed text, by column number; an empty one is "".
---@class rc.SheetRow
---@field line integer
---@field [integer] string
local SheetRow = {}

---A cell as a number or notation keys; nil if it is empty. Anything else is an error.
---@param column integer
---@param usual? "."|"," the decimal mark to take if the file leaves it in doubt
---@return number|string|nil
function SheetRow:value(column, usual) end

---A label as a person sees it: a merged cell's text in each of its cells, and a date as 2019-01-01.
---@param column integer
---@return string
function SheetRow:shown(column) end

---The year that a cell shows, also as a date.
---@param column integer
---@return integer? year
---@return string? problem the message for a fiscal year, or for a date within a year
function SheetRow:year(column) end

---@param column? integer
---@return string
function SheetRow:place(column) end

---A file, sheet, line and column. It joins with text, and shows as a place does.
---@class rc.Origin
---@operator concat(any): string

---The same as a value, for the `place` of what `out` takes.
---@param column? integer
---@return rc.Origin
function SheetRow:origin(column) end

---@class rc.Sheet
---@field name string
local Sheet = {}

---The rows that are not empty.
---@param first? integer the line to begin at
---@return fun(): rc.SheetRow?
function Sheet:rows(first) end

---@param line integer
---@return rc.SheetRow
function Sheet:row(line) end

---What the rows above a line state. The user's option comes first, and one that contradicts them is told.
---@param line integer
---@return {basis: rc.Basis?, unit: string?, country: string?, year: integer?}
function Sheet:titles(line) end

---Names the columns that the importer reads or knows to be harmless. The others are told.
---@param header rc.SheetRow
---@param columns integer[]
function Sheet:use_columns(header, columns) end

---@class rc.File
---@field name string
---@field sheets string[] a workbook's visible ones; none for a text file
local File = {}

---@param which? string|integer the first, if not given
---@return rc.Sheet
function File:sheet(which) end

---Marks a sheet as harmless. One with figures that is neither taken nor ignored is told.
---@param which string|integer
function File:ignore(which) end

---What an importer hands its findings to. Where a call has no country or year, the inventory's serves.
---@class rc.ImportMessage
---@field text string
---@field place? string|rc.Origin
---@field country? string
---@field year? integer
---@field kind? string a notice's id
---@field subject? string what a notice is about, such as a fuel
---@field size? number of its figure: of the notices with one kind and subject, the largest then stands for all
---@field sectoral? boolean

---@class rc.Out
local Out = {}

---@param row table the columns of a data table, and `place`
function Out:add(row) end

---@param row table the columns of a factors table, and `place`
function Out:factor(row) end

---@param row table the columns of an activities table, and `place`
function Out:activity(row) end

---@param row table the columns of a table of measured gases, and `place`
function Out:measured(row) end

---@param row table the columns of a categories table, and `place`
function Out:category(row) end

---@param row table the columns of a fuels table, and `place`
function Out:fuel(row) end

---@param row table the columns of a sectoral table, and `place`
function Out:sectoral(row) end

---The basis that the file states for itself as a whole.
---@param row {basis: rc.Basis, country: string?, year: integer?}
function Out:basis(row) end

---Says that the source lacks part of a year. Add `NE` rows for that part too.
---@param row {text: string, country: string?, year: integer?, place: (string|rc.Origin)?} as in "no final use"
function Out:partial(row) end

---A notation key that the file states for a category or fuel, with its reason.
---@param row rc.Statement|{country: string?, year: integer?, place: (string|rc.Origin)?}
function Out:notation(row) end

---Hands `check` something that shows only in the file's cells.
---@param finding rc.Finding|{country: string?, place: (string|rc.Origin)?} it needs an `id`
function Out:finding(finding) end

---Hands the workbook a figure that counts in no total.
---@param row rc.Information|{country: string?}
function Out:information(row) end

---One with a country, a year and `sectoral = true` is given only where the sectoral approach is computed.
---@param message rc.ImportMessage
function Out:notice(message) end

---Fails one country and year, or with neither the whole run, and lets the importer go on.
---@param message rc.ImportMessage
function Out:error(message) end

---Whether the run is for this country.
---@param country string
---@return boolean
function Out:wants(country) end

-- The rest of an importer's calls are private to the collector in importers/lib, and may change.
-- A product or a flow is the number of its row in the mapping.

---@class rc.Meaning what a label says of its cells
---@field country? string
---@field year? integer
---@field product? integer negative if it has no mapping
---@field flow? integer the same
---@field unit? string

---@class rc.LabelColumn
---@field index integer
---@field part? integer of those that commas divide its cell into
---@field depends_on_order? boolean it is asked each time that its text changes, and not once
---@field meaning fun(text: string, row: rc.SheetRow): rc.Meaning|false|nil false skips the row; nil if it is no data

---@class rc.ValueColumn: rc.Meaning
---@field index integer
---@field flags? integer[] other columns that its value depends on

---@class rc.Layout: rc.Meaning
---@field header integer the line after which the rows begin
---@field labels rc.LabelColumn[]
---@field values rc.ValueColumn[]
---@field value fun(row: rc.SheetRow, column: rc.ValueColumn): number|string|nil for what is no plain number
---@field unmapped? fun(row: rc.SheetRow, number: integer, country: string, year: integer, column: integer)
---@field width? integer a row with fewer cells goes to `short`
---@field short? fun(row: rc.SheetRow)
---@field least? number a smaller figure is zero
---@field drops_zeros? boolean in rows that have a parent and no children

---@class rc.Route where the cell of one product and flow goes
---@field target string a row with the same as the row above it is booked with that one
---@field sign number
---@field category? string a row with one of its own is split off the row above it
---@field label string which then follows that row's detail
---@field rows {fuel: string, flow: string, category: string?, times: number, basis: string?, detail: string?}[]
---@field negative_rows table[] the same for a negative amount, which they take as positive
---@field in_total number its weight in the source's supply total
---@field in_apparent number and in apparent consumption
---@field kind? integer the size that it adds to
---@field is_total boolean
---@field is_sum boolean
---@field is_use boolean
---@field is_burnt boolean
---@field keeps_key boolean even in a product with no amount
---@field is_watched any booking it gives an event
---@field is_watched_if_negative boolean

---@class rc.Account one product of one country and year
---@field unit string
---@field supplied number the sum of what the source's total covers
---@field apparent number roughly in TJ
---@field burnt number roughly in TJ
---@field closes? boolean its supply flows add up to the source's total; nil if it has none
---@field has_amount? boolean some cell is neither zero nor a notation key
---@field has_supply? boolean a flow of apparent consumption has a number
---@field has_use? boolean
---@field has_supply_key? boolean

---@class rc.Cells the calls after `open` are about that year
---@field put fun(self, ...: any) takes a country, year, product, flow, unit, origin and value
---@field years fun(self): table<string, integer[]>
---@field open fun(self, country: string, year: integer): rc.Account[], table<integer, number>, table[]
---@field has fun(self, flow: integer): boolean, boolean
---@field amounts fun(self, product: integer): integer[]
---@field get fun(self, product: integer, flow: integer): number|string|nil
---@field place fun(self, product: integer, flow: integer): rc.Origin?
---@field set fun(self, product: integer, flow: integer, value: number?, note: string?, place: rc.Origin?)
---@field book fun(self, product: integer, variant: boolean, is_watching: boolean): {kind: string, flow: integer}[]?

---@class rc.Out
---@field needs_other_years fun(self): boolean than the option `year`, for the adjustments to read
---@field cells fun(self, plan: {products: table[], flows: table[]}): rc.Cells also: route, convert, measure

---@class rc.File
---@field peek fun(self, which: string|integer): rc.Sheet as `sheet`, but it does not count as used
---@field ask fun(self, question: table) notes what would settle the error that follows

---@class rc.ImportMessage
---@field question? table what would settle it

---@class rc.Sheet
---@field scan fun(self, cells: rc.Cells, layout: rc.Layout): integer, rc.SheetRow? gives how many rows, and the last

---@class rc.Importer
---@field recognise? fun(file: rc.File): boolean
---@field read fun(file: rc.File, out: rc.Out, options: table)
---@field finish? fun(out: rc.Out, options: table) called after the last file

---@class rc
---@field version string
local rc = {}

---@param value rc.Amount a number, notation keys, or text such as "12 kt"
---@param unit? string
---@param options? {uncertainty: number?, lower: number?, upper: number?, basis: rc.Basis?, source: string?}
---@return rc.Quantity
function rc.quantity(value, unit, options) end

---@param ... rc.Quantity|number
---@return rc.Quantity
function rc.min(...) end

---@param ... rc.Quantity|number
---@return rc.Quantity
function rc.max(...) end

---Checks an inventory; or, given a path, loads one.
---@param inventory rc.Inventory|string
---@return rc.Inventory
function rc.inventory(inventory) end

---@param inventory rc.Inventory|string
---@return rc.Result[] results by country, then year
function rc.run(inventory) end

---A table's rows.
---@param path string
---@param options? {sheet: string?, decimal: ("point"|"comma")?}
---@return rc.Row[]
function rc.read(path, options) end

---Gives the user a notice.
---@param text string
function rc.notice(text) end

---Checks a script's options. A shape gives each one's types, as "string|number", with "?" if optional.
---@param options table
---@param shape table<string, string>
---@return table options
function rc.options(options, shape) end

---What counts in a name when names are matched: no case, spaces, accents or footnote marks.
---@param name string
---@return string
function rc.key(name) end

---@param label string
---@return string code the alpha-3 code, or the label if it is no known country
---@return string? name a known country's
function rc.country(label) end

return rc
