const { scenario } = require('./scenario.cjs');

const modules = [
  require('storewire'),
  require('storewire/webhooks'),
  require('storewire/testing'),
  require('storewire/storefront'),
];
scenario(modules, JSON.parse(process.env.INPUT)).then((result) => console.log(JSON.stringify(result)));
