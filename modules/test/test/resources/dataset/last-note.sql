SELECT note('script after');
