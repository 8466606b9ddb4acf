import { outcomesSuite } from '../contract/outcomes-suite.js';
import { liveShopOptions } from './shop.js';

outcomesSuite(liveShopOptions);
