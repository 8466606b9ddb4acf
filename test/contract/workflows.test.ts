import { createFakeShop } from 'storewire/testing';
import { workflowsSuite } from './workflows-suite.js';

const shop = createFakeShop();

workflowsSuite(() => shop.options);
