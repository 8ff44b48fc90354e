-- Copyright (C) 2026 The ikm developers
-- SPDX-License-Identifier: GPL-3.0-or-later

-- Fits a page of the repository to its place among the HTML pages.

-- The pages lie side by side in doc/html, and what else doc has is one above.
local function relocated(target)
  if target:match("^%a+:") or target:match("^#") then
    return target
  end
  local file, anchor = target:gsub("^doc/", ""):gsub("^%.%./", "")
    :match("^([^#]*)(.*)$")
  local page = file:match("^(.*)%.md$") or file:match("^%u+$")
  if page == "README" then
    page = "index"
  end
  return (page and page:lower() .. ".html" or "../" .. file) .. anchor
end

function Link(link)
  link.target = relocated(link.target)
  return link
end

function Image(image)
  image.src = relocated(image.src)
  return image
end

-- Pandoc would space the bars of a norm as it does a relation.
function Math(formula)
  formula.text = formula.text:gsub("\\|", "\\text{‖}")
  return formula
end

-- A "math" block is GitHub's way to set a formula apart. Other blocks lose their
-- language, since pandoc would take a second for each page to look it up.
function CodeBlock(block)
  if block.classes[1] == "math" then
    return pandoc.Para(Math(pandoc.Math("DisplayMath", block.text)))
  end
  return pandoc.Div(pandoc.CodeBlock(block.text), { class = block.classes[1] })
end

function Pandoc(page)
  page.meta.pagetitle = pandoc.utils.stringify(page.blocks[1])
  return page
end
