// Reads a JSON list of formulas from standard input, and writes what KaTeX and MathJax say against each.
const fs = require("fs");
const katex = require("katex");

function katexComplaint(formula) {
  try {
    katex.renderToString(formula, { displayMode: true, strict: "ignore" });
    return null;
  } catch (error) {
    return error.message;
  }
}

async function mathjaxComplaint(mathjax, formula) {
  const mathml = await mathjax.tex2mmlPromise(formula);
  // MathJax shows an unknown command as its source, and so it does with any command inside \text.
  const found = mathml.match(/data-mjx-error="([^"]*)"|<mtext[^>]*>([^<]*\\[^<]+)</);
  return found && (found[1] ?? `it shows ${found[2]}`);
}

async function main() {
  console.warn = () => {}; // KaTeX warns about each character that its fonts lack.
  // This is the input of the tex-chtml build, with its default extensions, which include autoload.
  const mathjax = await require("mathjax").init({ loader: { load: ["input/tex"] } });
  const complaints = [];
  for (const formula of JSON.parse(fs.readFileSync(0, "utf8"))) {
    complaints.push({ KaTeX: katexComplaint(formula), MathJax: await mathjaxComplaint(mathjax, formula) });
  }
  process.stdout.write(JSON.stringify(complaints));
}

main();
