-- Markup. Whatever is put into it is escaped, unless it is markup itself.
local rc = require "refcarbon"
local style = require "./style"

---@class report.Markup
---@field markup string

---@alias report.Content any markup, text, nothing, or a list of these

local html = {}

local ipairs, type, concat = ipairs, type, table.concat -- a global is slow to reach
local entities = { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;", ["'"] = "&#39;" }

---@param content report.Content
---@return string
local function render(content)
  if type(content) ~= "table" then
    local text = type(content) == "string" and content or tostring(content or "")
    if not text:find("[^ !#$%%(-;=?-~]") then -- printable ASCII, with nothing to escape
      return text
    end
    return ((utf8.len(text) and text or text:gsub("[\128-\255]", "?")):gsub("%c", " "):gsub("[&<>\"']", entities))
  elseif content.markup then
    return content.markup
  end
  local parts = {}
  for i, item in ipairs(content) do
    parts[i] = render(item)
  end
  return concat(parts)
end

---Fills each {} of a template.
---@param template string
---@param ... report.Content
---@return report.Markup
function html.fill(template, ...)
  local contents, count = { ... }, 0
  ---@return string
  local function next_content()
    count = count + 1
    return render(contents[count])
  end
  return { markup = (template:gsub("{}", next_content)) }
end

local fill = html.fill

---@param title string
---@param lead report.Content
---@param ... report.Content
---@return report.Markup
function html.section(title, lead, ...)
  return fill("<section>\n<h2>{}</h2>\n{}{}</section>\n", title, lead and fill("<p>{}</p>\n", lead), { ... })
end

---On a narrow screen, each row of a wide table becomes a block with its headings in it.
---@param headings string[]
---@param rows table[] each a list of cells; `total` sets one apart
---@param texts? integer how many columns at the left are text; 1 if not given
---@return report.Markup
function html.table(headings, rows, texts)
  local head, body = {}, {}
  for i, heading in ipairs(headings) do
    head[i] = fill('<th scope="col" class="{}">{}</th>', i <= (texts or 1) and "text" or "figure", heading)
  end
  for n, row in ipairs(rows) do
    local cells = { fill('<th scope="row">{}</th>', row[1]) }
    for i = 2, #headings do
      cells[i] =
        fill('<td class="{}" data-label="{}">{}</td>', i <= (texts or 1) and "text" or "figure", headings[i], row[i])
    end
    body[n] = fill(row.total and '<tr class="total">{}</tr>\n' or "<tr>{}</tr>\n", cells)
  end
  local class = (#headings > 3 or texts) and "wide" or "narrow"
  return fill('<table class="{}">\n<thead><tr>{}</tr></thead>\n<tbody>\n{}</tbody>\n</table>\n', class, head, body)
end

---A chart's figures.
---@param headings string[]
---@param rows table[]
---@param texts? integer
---@return report.Markup
function html.figures(headings, rows, texts)
  return fill('<details class="figures"><summary>Figures</summary>\n{}</details>\n', html.table(headings, rows, texts))
end

local page = [[
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{}</title>
<link rel="icon" href="data:,">
<style>
{}</style>
</head>
<body>
<header>
<p class="kicker">CO₂ from fuel combustion · IPCC Reference Approach</p>
<h1>{}</h1>
{}{}</header>
<main>
{}</main>
<footer>Written by refcarbon {}. <code>refcarbon verify</code> runs it again and compares every file.</footer>
</body>
</html>
]]

---@param title? string the inventory's
---@param subject string
---@param links report.Content
---@param sections report.Content
---@return string
function html.page(title, subject, links, sections)
  local name = title and title .. ": " .. subject or subject .. ": CO₂ by the Reference Approach"
  return fill(
    page,
    name,
    { markup = style },
    subject,
    title and fill("<p>{}</p>\n", title),
    links,
    sections,
    rc.version
  ).markup
end

return html
