// @ts-check
// Node.js runs this in a folder that holds Pyodide, compiling.py, and the archives to compile in work/.
const { loadPyodide } = await import(new URL("pyodide.mjs", import.meta.url).href);
const python = await loadPyodide();
python.mountNodeFS("/folder", ".");
python.runPython("import runpy; runpy.run_path('/folder/compiling.py')['main']('/folder/work')");

export {};
