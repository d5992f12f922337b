"""What runs in the visitor's browser, in a Web Worker. Only `boot` and `highs_js` need to be there."""
