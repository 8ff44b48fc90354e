-- Copyright (C) 2026 The ikm developers
-- SPDX-License-Identifier: GPL-3.0-or-later

-- Octave's documentation browser knows a subset of HTML 4: no MathML, and no
-- figure that shrinks to fit. So formulas are set as lines of text.

local FIGURE_WIDTH = 700

function Image(image)
  image.attributes.width = FIGURE_WIDTH
  return image
end

local function tagged(tag, html)
  return "<" .. tag .. ">" .. html .. "</" .. tag .. ">"
end

-- In brackets, unless it is one number, symbol or bracket, with any scripts.
local function grouped(html)
  local bare = html:gsub("<su[bp]>.-</su[bp]>", ""):gsub("%b()", "x")
    :gsub("<.->", "")
  local is_simple = utf8.len(bare) <= 1 or bare:match("^[%d.]+$")
  return is_simple and html or "(" .. html .. ")"
end

local function scripts(base, below, above)
  return base .. (below and tagged("sub", below) or "")
    .. (above and tagged("sup", above) or "")
end

local SPACED =
  pandoc.List { "=", "+", "−", "≤", "≥", "&lt;", "&gt;", "≈", "←", "→", "∈" }
local ACCENTS = { ["‾"] = "\u{304}", ["¯"] = "\u{304}", ["^"] = "\u{302}" }

-- Each takes the HTML of an element's children.
local ELEMENTS = {
  mi = function(a)
    return utf8.len(a) == 1 and tagged("i", a) or " " .. a .. " "
  end,
  mo = function(a)
    if SPACED:includes(a) then
      return " " .. a .. " "
    end
    return (a:gsub("\u{2061}", ""):gsub("^([,;]?%a+)$", " %1 "):gsub("^,$", ", "))
  end,
  msub = scripts,
  msubsup = scripts,
  munder = scripts,
  munderover = scripts,
  msup = function(a, b) return scripts(a, nil, b) end,
  mover = function(a, b)
    local accent = ACCENTS[b] or b:match("^\204.$")
    return accent and a:gsub("(</i>)$", accent .. "%1") or scripts(a, nil, b)
  end,
  mfrac = function(a, b) return tagged("span", grouped(a) .. "/" .. grouped(b)) end,
  msqrt = function(...) return "√" .. grouped(table.concat({ ... })) end,
  mspace = function() return "&nbsp;&nbsp;" end,
  mtable = function(...)
    return '<table cellpadding="3">' .. table.concat({ ... }) .. "</table>"
  end,
  mtr = function(...) return tagged("tr", table.concat({ ... })) end,
  mtd = function(...) return tagged("td", table.concat({ ... })) end,
  annotation = function() return "" end,
}

local function is_factor(html)
  local first = html:gsub("<.->", ""):match("%S+") or ""
  return not (SPACED:includes(first) or first:match("^[),.]*$"))
end

local function rendered(name, children)
  -- A factor after a fraction must not seem to be under the line.
  for i = 2, #children do
    if children[i - 1]:match("^<span>") and is_factor(children[i]) then
      children[i - 1] = "(" .. children[i - 1] .. ")"
    end
  end
  local render = ELEMENTS[name]
  return render and render(table.unpack(children)) or table.concat(children)
end

function Math(formula)
  local mathml = pandoc.write(pandoc.Pandoc(pandoc.Plain(formula)), "html",
    { html_math_method = "mathml", wrap_text = "wrap-none" })
  local open = { {} }
  for text, closing, name, empty in mathml:gmatch("([^<]*)<(/?)(%w+).-(/?)>") do
    if text ~= "" then
      table.insert(open[#open], text)
    end
    if closing == "" then
      table.insert(open, {})
    end
    if closing .. empty ~= "" then
      local html = rendered(name, table.remove(open))
      table.insert(open[#open], html)
    end
  end
  local html = table.concat(open[1])
  return pandoc.RawInline("html",
    formula.mathtype == "DisplayMath" and tagged("blockquote", html) or html)
end
