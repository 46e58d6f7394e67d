-- The findings of the checks. Those with one cause stand together, and share their advice.
local html = require "./html"
local words = require "../lib/words"

local findings, fill = {}, html.fill

local most_shown = 2 -- of one cause; the rest are behind a click

---@param all rc.Finding[]
---@return integer
function findings.count_open(all)
  local count = 0
  for _, finding in ipairs(all) do
    count = count + (finding.accepted and 0 or 1)
  end
  return count
end

---@param all rc.Finding[] the open ones first, by size
---@return rc.Finding[][] in the order of each one's first
function findings.by_cause(all)
  local causes, found = {}, {}
  for _, finding in ipairs(all) do
    local key = ("%q %q"):format(finding.id, finding.accepted)
    if not found[key] then
      found[key] = {}
      causes[#causes + 1] = found[key]
    end
    table.insert(found[key], finding)
  end
  return causes
end

---@param finding rc.Finding
---@param advice? string its own, where those of its cause differ
---@return report.Markup
local function paragraph(finding, advice)
  local facts, unit = {}, (finding.gas or "CO2") == "CO2" and " kt CO₂" or " kt CO₂e"
  facts[#facts + 1] = finding.year
  facts[#facts + 1] = finding.co2_kt and words.number(finding.co2_kt) .. unit
  facts[#facts + 1] = finding.place
  facts[#facts + 1] = finding.years and "found in " .. finding.years
  return fill(
    "<p>{} <small>{}</small>{}</p>\n",
    finding.text,
    table.concat(facts, " · "),
    advice and fill(" <i>{}</i>", advice)
  )
end

---@param alike rc.Finding[]
---@return report.Markup
local function cause(alike)
  local first, shown, rest = alike[1], {}, {}
  local is_shared = true
  for _, finding in ipairs(alike) do
    is_shared = is_shared and finding.advice == first.advice
  end
  for i, finding in ipairs(alike) do
    local is_shown = i <= most_shown or #alike == most_shown + 1
    table.insert(
      is_shown and shown or rest,
      paragraph(finding, not (is_shared or first.accepted) and finding.advice or nil)
    )
  end
  return fill(
    '<li class="{}"><p><code>{}</code>{}</p>\n{}{}{}</li>\n',
    first.accepted and "accepted" or "open",
    first.id,
    alike[2] and fill(" <small>{} findings</small>", #alike),
    shown,
    rest[1] and html.more(#rest .. " more", rest),
    first.accepted and fill("<p><b>Accepted:</b> {}</p>", first.accepted)
      or is_shared and first.advice and fill("<p><i>{}</i></p>", first.advice)
  )
end

---@param all rc.Finding[]
---@return report.Content
function findings.section(all)
  local items = {}
  for i, alike in ipairs(findings.by_cause(all)) do
    items[i] = cause(alike)
  end
  return items[1] ~= nil
    and html.section("Findings", nil, fill('<ul class="findings" id="findings">\n{}</ul>\n', items))
end

return findings
