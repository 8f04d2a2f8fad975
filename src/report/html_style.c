/* The page's style sheet, a rule to a string, up to a NULL. */
#include "html.h"

const char *const style_sheet[] = {
    ":root{color-scheme:light "
    "dark;--page:#f6f7f9;--card:#fff;--ink:#1b2430;--soft:#5b6675;--rule:#e2e6ec;"
    "--accent:#2563c9;--warn:#b4361e}",
    "@media(prefers-color-scheme:dark){:root{--page:#12161c;--card:#1b212a;--ink:#e6eaf0;--soft:#"
    "9aa6b5;"
    "--rule:#2e3743;--accent:#6ea4f8;--warn:#ff9580}}",
    "*{box-sizing:border-box}",
    "body{margin:0 auto;max-width:1140px;padding:28px 16px "
    "48px;background:var(--page);color:var(--ink);"
    "font:15px/1.45 system-ui,sans-serif}",
    "h1{margin:0 0 2px;font-size:27px;overflow-wrap:anywhere}",
    "h2{margin:34px 0 4px;font-size:19px}h3{margin:22px 0 4px;font-size:16px}",
    "p{margin:0 0 10px;color:var(--soft)}.alert{color:var(--warn);font-weight:600}",
    "dl{display:flex;flex-wrap:wrap;gap:8px;margin:14px 0 0}",
    "dl div,figure,.sheet,.bars{background:var(--card);border:1px solid "
    "var(--rule);border-radius:8px}",
    "dl div{padding:6px 14px;min-width:0}dt{font-size:12px;color:var(--soft)}",
    "dt,dd,figcaption,summary,.bars "
    "span{overflow-wrap:anywhere}dd{margin:0;font-size:17px;font-weight:600}",
    ".charts{display:grid;gap:12px;grid-template-columns:repeat(auto-fill,minmax(min(100%,300px),"
    "1fr))}",
    "figure{margin:0;padding:10px 10px 4px;break-inside:avoid}",
    "figcaption{padding:0 4px 6px;font-weight:600}",
    "figcaption small{display:block;font-weight:400;font-size:13px;color:var(--soft)}",
    "svg{display:block;width:100%}text{font-size:11.5px;fill:var(--soft);text-anchor:middle}.y{"
    "text-anchor:end}",
    ".rule{stroke:var(--rule)}.axis{stroke:var(--soft)}.track{fill:var(--rule)}.bar{fill:var(--"
    "accent)}.open{opacity:.45}",
    ".area{fill:var(--accent);fill-opacity:.22;stroke:var(--accent);stroke-width:1.2;stroke-"
    "linejoin:round}",
    ".warmup{fill:var(--soft);opacity:.22}.whisker{stroke:var(--ink);stroke-width:2;stroke-linecap:"
    "round}",
    ".line,.interval{fill:none;stroke:currentColor;stroke-width:1.4}.line{opacity:.55}circle{fill:"
    "currentColor}",
    ".s0{color:var(--accent)}.s1{color:#d96b12}.s2{color:#17976b}.s3{color:#c2479b}",
    ".s4{color:#8567d6}.s5{color:#a58a00}.s6{color:#1596b0}.s7{color:#d6453d}",
    ".legend span{display:inline-block;margin-right:16px;font-weight:600}",
    ".bars{display:grid;grid-template-columns:fit-content(40%) 1fr max-content;gap:7px "
    "12px;align-items:center;padding:12px 14px}",
    ".bars b{font-weight:400;text-align:right}.bars b,table{font-variant-numeric:tabular-nums}",
    ".sheet{overflow-x:auto;margin:10px "
    "0}table{width:100%;border-collapse:collapse;font-size:14px}",
    "th,td{padding:5px "
    "14px;text-align:right;white-space:nowrap}th{color:var(--soft);font-weight:600}",
    "th:first-child,td:first-child{text-align:left}td{border-top:1px solid var(--rule)}.same "
    "td{border-top:0}",
    "details{margin:8px 0}summary{cursor:pointer;font-weight:600}",
    "footer{margin-top:36px;font-size:13px;color:var(--soft);overflow-wrap:anywhere}",
    NULL};
