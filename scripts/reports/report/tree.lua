-- A figure's derivation, as nested lists.
local derivation = require "../lib/derivation"
local fill = require("./html").fill

local deepest, widest = 14, 60

---@param step derivation.Step
---@param depth integer
---@return report.Markup
local function branch(step, depth)
  local children, only = {}, #step.children == 1 and step.children[1]
  if only and only.value == step.value and not (only.name or only.children[1] or step.origin) then
    step.origin, step.source, step.children = only.origin, only.source, {}
  end
  for i, child in ipairs(step.children) do
    if i > widest or depth == deepest then
      children[i] = fill("<li><small>and more: see <code>refcarbon explain</code></small></li>")
      break
    end
    children[i] = branch(child, depth + 1)
  end
  local notes = {}
  for _, field in ipairs { "origin", "source" } do
    notes[#notes + 1] = step[field]
  end
  notes[#notes + 1] = step.repeated and "as above"
  return fill(
    "<li>{}{}<b>{}</b>{}{}</li>\n",
    step.how and (step.how == "-" and "−" or step.how) .. " ",
    step.name and step.name:gsub("_", " ") .. ": ",
    step.value,
    notes[1] and fill(" <small>{}</small>", table.concat(notes, " · ")),
    children[1] and fill("<ul>\n{}</ul>", children)
  )
end

---@param figure rc.Quantity
---@return report.Markup
return function(figure)
  return fill('<ul class="tree">{}</ul>', branch(derivation(figure, deepest + 1, widest + 1), 0))
end
