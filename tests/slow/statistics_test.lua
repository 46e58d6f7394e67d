-- The statistical importers on all the reference data, and the figures that their docs state.
local t = require "tests.support"

local function words(text)
  return (text:gsub("%s+", " "))
end

local importers, practice = words(t.read "docs/importers.md"), words(t.read "docs/sectoral-in-practice.md")

local function kt(value, sign)
  local digits = ("%.0f"):format(math.abs(value)):reverse():gsub("%d%d%d", "%0,"):reverse():gsub("^,", "")
  return (digits == "0" and "" or value < 0 and "-" or sign or "") .. digits
end

local function gap(ours, theirs)
  return 100 * (ours / theirs - 1)
end

local function of_2019(name, country, year)
  local found = {}
  for _, row in ipairs(t.csv(t.read(t.shared("balances/compare/" .. name)))) do
    found[row[country]] = row[year] == 2019 and row or found[row[country]]
  end
  return found
end

local function summary(gaps)
  local within = 0
  for i, value in ipairs(gaps) do
    gaps[i], within = math.abs(value), within + (math.abs(value) <= 5 and 1 or 0)
  end
  table.sort(gaps)
  return (gaps[(#gaps + 1) // 2] + gaps[#gaps // 2 + 1]) / 2, within
end

-- A folder whose inventory lists every Eurostat extract of the reference data, and the rows of agreement.csv.
local function extracts(options)
  local agreement, entries = t.csv(t.read(t.shared "balances/eurostat/agreement.csv")), {}
  for i, row in ipairs(agreement) do
    local path = t.shared("balances/eurostat/2019/" .. row.country .. ".csv")
    entries[i] = ('{ %q, country = %q, year = 2019, unit = "TJ", %s },'):format(path, row.country, options or "")
  end
  local inventory = 'return require("refcarbon").inventory { data = {\n' .. table.concat(entries, "\n") .. "} }"
  return t.folder { ["inventory.lua"] = inventory }, agreement
end

local function over_all(command, folder)
  return t.ok(command .. " . --format csv --allow-read " .. t.quote(t.shared "balances"), folder)
end

-- TJ of lubricants that four balances show as burnt, and that Table 6.2 excludes; agreement.csv keeps them.
local burnt_lubricants = { ALB = 384.245, ROU = 226.424, GRC = 25.060, NLD = 10.852 }

t.test("every real balance agrees with the recipe, and closes", function()
  local folder, agreement = extracts()
  local ran = over_all("run --strict", folder)
  local totals, causes = t.csv(ran.out), t.csv(over_all("reconcile", folder).out)
  local with_coke = t.csv(over_all("run", (extracts "keep_coke = true")).out)
  t.equal(#agreement, 32)
  for _, row in ipairs(agreement) do
    local total = t.row(totals, { country = row.country, level = "total" }).co2_kt
    local excluded = (burnt_lubricants[row.country] or 0) * 20 * 44 / 12 / 1000
    t.near(total, row.fossil_less_coke_co2_kt - excluded, 1e-6)
    t.near(t.row(with_coke, { country = row.country, level = "total" }).co2_kt, row.fossil_co2_kt - excluded, 1e-6)
    local open = t.row(causes, { country = row.country, group = "fossil", cause = "unexplained" }).co2_kt
    assert(math.abs(open) < 1e-5 * total, row.country)
  end
end)

t.test("the real exports of UNdata", function()
  local folder = t.shared "balances/undata/2025-01"
  local ran = t.ok("run --format csv --verbose " .. folder)
  local rows = t.csv(ran.out)
  t.lacks(ran.err, "no mapping")
  t.contains(ran.err, "ZAF, 2019: the files have no gas/diesel oil;")
  t.lacks(ran.err, "IRL, 2019")
  -- India gives hard coal alone: production + imports - exports - stock build, in kt.
  local coal = t.row(rows, { country = "IND", year = 2019, id = "other_bituminous_coal" })
  t.near(coal.energy_tj, (730873 + 248537 - 1047 - 23791) * 25.8)
  -- Eurostat has the same gas net, and without what is blended in.
  local eurostat = t.shared "balances/eurostat/2019/IRL.csv" .. " --country IRL --year 2019 --unit TJ"
  local gas = t.row(t.csv(t.ok("run --format csv " .. eurostat).out), { id = "natural_gas" })
  t.near(t.row(rows, { country = "IRL", year = 2019, id = "natural_gas" }).co2_kt, gas.co2_kt, 2e-3)
end)

t.test("the whole world of UNdata runs with no option, and every label has a mapping", function()
  local ran = t.ok("run --format csv --verbose " .. t.shared "balances/undata/world-2025-01")
  t.equal(select(2, ran.out:gsub(",total,", "")), 7603)
  t.lacks(ran.err, "no mapping")
end)

t.test("Eurostat's gaps to the reported figures", function()
  local reported, folder, agreement = of_2019("unfccc.csv", "country", "year"), extracts()
  local usual = t.csv(over_all("compare", folder).out)
  local kept = t.csv(over_all("compare", (extracts "keep_coke = true")).out)
  local gaps = { {}, {}, {}, {} }
  for _, row in ipairs(agreement) do
    local theirs, key = reported[row.country], { country = row.country, group = "fossil" }
    if theirs then
      local ours, n = t.row(usual, key), #gaps[1] + 1
      for i, figures in ipairs { ours, t.row(kept, key) } do
        gaps[i][n] = gap(figures.sectoral_co2_kt, theirs.sectoral_co2_kt)
        gaps[i + 2][n] = gap(figures.reference_co2_kt, theirs.reference_co2_kt)
      end
      local form = "| %s | %s | %s | %+.1f%% | %+.1f%% | %+.1f%% |"
      t.contains(
        practice,
        form:format(
          row.country,
          kt(ours.sectoral_co2_kt),
          kt(theirs.sectoral_co2_kt),
          gaps[1][n],
          gaps[2][n],
          gaps[3][n]
        )
      )
    end
  end
  t.contains(practice, ("median gap is %.1f%% either way, and %d are within"):format(summary(gaps[1])))
  t.contains(practice, ("coke kept the median is %.1f%%, and %d are within"):format(summary(gaps[2])))
  t.contains(importers, ("For the %d Eurostat countries"):format(#gaps[3]))
  t.contains(importers, ("median gap is %.1f%% either way, and %d are within"):format(summary(gaps[3])))
  t.contains(importers, ("`keep_coke` the median is %.1f%%, and %d are within"):format(summary(gaps[4])))
end)

t.test("the other importers' gaps", function()
  local reported, cdiac = of_2019("unfccc.csv", "country", "year"), of_2019("cdiac-ff.csv", "Country", "Year")
  local names = {
    BRA = "BRAZIL",
    CIV = "COTE D IVOIRE",
    IND = "INDIA",
    IRL = "IRELAND",
    JPN = "JAPAN",
    KEN = "KENYA",
    NGA = "NIGERIA",
    NLD = "NETHERLANDS",
    NZL = "NEW ZEALAND",
    ZAF = "SOUTH AFRICA",
    FJI = "FIJI",
    PNG = "PAPUA NEW GUINEA",
  }
  local count = 0
  for importer, path in pairs {
    undata = t.shared "balances/undata/2025-01",
    iea = t.shared "balances/iea-layout/NLD-2019.csv" .. " --country NLD --unit TJ",
    un_balance = t.shared "balances/un-balances",
  } do
    for _, row in ipairs(t.csv(t.ok("run --year 2019 --format csv " .. path).out)) do
      if row.level == "total" then
        local theirs, carbon = reported[row.country], 0
        for _, fuel in ipairs { "Solid Fuel", "Liquid Fuel", "Gas Fuel" } do
          carbon = carbon + (tonumber(cdiac[names[row.country]][fuel]) or 0)
        end
        local to_reported = theirs and (" %+.1f%%"):format(gap(row.co2_kt, theirs.reference_co2_kt)) or ""
        local form = "| `%s` | %s | %s |%s | %+.1f%% |"
        t.contains(
          importers,
          form:format(importer, row.country, kt(row.co2_kt), to_reported, gap(row.co2_kt, carbon * 44 / 12))
        )
        count = count + 1
      end
    end
  end
  t.equal(count, 13)
end)

t.test("Germany's reconciliation", function()
  local path = t.shared "balances/eurostat/2019/DEU.csv" .. " --country DEU --year 2019 --unit TJ"
  local total = t.row(t.csv(t.ok("compare --format csv " .. path).out), { group = "fossil" })
  local reference, sectoral = total.reference_co2_kt, total.sectoral_co2_kt
  local form = "gives %s kt and the sectoral approach %s kt. The gap of %s kt"
  t.contains(practice, form:format(kt(reference), kt(sectoral), kt(reference - sectoral)))
  local text, causes = words(t.ok("reconcile " .. path).out), {}
  for _, row in ipairs(t.csv(t.ok("reconcile --format csv " .. path).out)) do
    if row.group == "fossil" and (math.abs(row.co2_kt) > 0.5 or row.cause == "unexplained") then
      local start = ("| `%s` | %s |"):format(row.cause, kt(row.co2_kt, "+"))
      t.contains(practice, start)
      t.contains(text, practice:match("^ ?([^|]-) |", select(2, practice:find(start, 1, true)) + 1))
      causes[row.cause] = row.co2_kt
    end
  end
  t.contains(
    practice,
    ("sum to %s kt"):format(kt(causes.solid_transformation + causes.excluded_carbon + causes.losses))
  )
end)
