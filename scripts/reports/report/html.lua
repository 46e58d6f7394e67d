-- Markup. Whatever is put into it is escaped, unless it is markup itself.
local rc = require "refcarbon"
local style = require "./style"

---@class report.Markup
---@field markup string

---@alias report.Content any markup, text, nothing, or a list of these

---@class report.Row
---@field [integer] report.Content its cells
---@field total? boolean sets it apart
---@field inner? boolean its first cell is indented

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

---A plain table, which a word processor takes as it is. On a narrow screen, each row of a wide one becomes a
---block with its headings in it.
---@param headings table a list of texts, which may have a `caption`
---@param rows report.Row[]
---@param texts? integer how many columns at the left are text; 1 if not given
---@return report.Markup
function html.table(headings, rows, texts)
  local head, body = {}, {}
  for i, heading in ipairs(headings) do
    head[i] = fill('<th scope="col" class="{}">{}</th>', i <= (texts or 1) and "text" or "figure", heading)
  end
  for n, row in ipairs(rows) do
    local cells = { fill('<th scope="row"{}>{}</th>', row.inner and fill(' class="inner"'), row[1]) }
    for i = 2, #headings do
      cells[i] =
        fill('<td class="{}" data-label="{}">{}</td>', i <= (texts or 1) and "text" or "figure", headings[i], row[i])
    end
    body[n] = fill(row.total and '<tr class="total">{}</tr>\n' or "<tr>{}</tr>\n", cells)
  end
  local class = (#headings > 3 or texts) and "wide" or "narrow"
  return fill(
    '<table class="{}">{}\n<thead><tr>{}</tr></thead>\n<tbody>\n{}</tbody>\n</table>\n',
    class,
    headings.caption and fill("<caption>{}</caption>", headings.caption),
    head,
    body
  )
end

---A line that opens. It stands apart from any table, since a table that holds one does not paste cleanly.
---@param name report.Content
---@param figure report.Content
---@param ... report.Content what it opens to
---@return report.Markup
function html.opening(name, figure, ...)
  local form = '<details><summary class="row"><span>{}</span><span>{}</span></summary>\n<div>{}</div></details>\n'
  return fill(form, name, figure, { ... })
end

---@param label report.Content
---@param content report.Content
---@return report.Markup
function html.more(label, content)
  return fill('<details class="more"><summary>{}</summary>\n{}</details>\n', label, content)
end

---@param content report.Content
---@return report.Markup
function html.note(content)
  return fill("<p><small>{}</small></p>\n", content)
end

---A chart's figures.
---@param headings table
---@param rows report.Row[]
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
<p class="kicker">{}</p>
<h1>{}</h1>
{}{}</header>
<main>
{}</main>
<footer>Written by refcarbon {}.{}</footer>
</body>
</html>
]]

---@param title? string the inventory's
---@param subject string
---@param links report.Content
---@param sections report.Content
---@param kind string what the page is
---@param footer? report.Content more for its last line
---@return string
function html.page(title, subject, links, sections, kind, footer)
  return fill(
    page,
    title and title .. ": " .. subject or subject .. ": " .. kind,
    { markup = style },
    kind,
    subject,
    title and fill("<p>{}</p>\n", title),
    links,
    sections,
    rc.version,
    footer and { " ", footer }
  ).markup
end

return html
